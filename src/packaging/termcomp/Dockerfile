# The entry for TermCOMP. In the unpacked archive: docker build -f termcomp/Dockerfile .
FROM debian:12-slim
COPY trawl termcomp/solver /usr/local/bin/
COPY LICENSE NOTICE /usr/local/share/trawl/
COPY licences /usr/local/share/trawl/licences
COPY relink /usr/local/share/trawl/relink
