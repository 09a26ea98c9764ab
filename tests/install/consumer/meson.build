# A project outside Trawl. It takes the installed library, or else subprojects/trawl.
project('consumer', 'cpp', default_options: ['cpp_std=c++20', 'buildtype=release'])

trawl_dep = dependency('trawl', fallback: 'trawl')
foreach name : ['horn', 'smt']
  executable(name, name + '.cpp', dependencies: trawl_dep)
endforeach
