# Completion for fish. The names come from the program's --help and --list-options, so they include its extensions.

function __trawl_ask
    set -l program (string replace -r '^~' -- $HOME (commandline -opc)[1])
    command -q $program; and $program $argv 2>/dev/null
end

# Prints the candidates for the current word. Fails if a file's name is due.
function __trawl_candidates
    set -l word (commandline -ct)
    set -l flag (commandline -opc)[-1]
    set -l lead ''
    if set -l parts (string match -r -- '^((--[^=]*)=)(.*)' $word)
        set lead $parts[2]
        set flag $parts[3]
        set word $parts[4]
    end
    set -l help (__trawl_ask --help | string collect)
    set -l found

    if string match -q -- '-*' $word
        # A long flag's help is on the next line.
        set found (string replace -ra -- '\n {20}' '  ' $help |
            string replace -rf -- '^ +(?:-[a-z], *)?(--?[a-z][a-z-]*).*  (.*)' '$1\t$2')
    else if test "$lead" = --stats=
        set found text json
    else if not string match -qr -- '^--[a-z-]+$' $flag
        return 1
    else if test $flag = --set; and string match -q -- '*=*' $word
        set -l name (string split -- = $word)[1]
        set found $name=(__trawl_ask --list-options |
            string replace -rf -- '^'(string escape --style=regex -- $name)'=.*\[([^.]*)\]$' '$1' | string split '|')
    else if test $flag = --set
        set found (__trawl_ask --list-options | string replace -r -- '=\S* +' '=\t')
    else if test $flag = --engine
        set found (string match -rg -- '--engine NAME([^;]*)' $help | string match -ra -- '[^ ,]+' | string match -v or)
    else if set found (string match -rg -- "  $flag ([a-z]+\|[a-z|]+)" $help)
        set found (string split -- '|' $found)
    else if not string match -qr -- "  $flag (N|MS|MB|SECONDS)\s" $help
        return 1
    end
    printf '%s\n' $lead$found
    return 0
end

complete -c trawl -n '__trawl_candidates >/dev/null' -f -a '(__trawl_candidates)'
