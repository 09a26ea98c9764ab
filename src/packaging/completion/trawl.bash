# shellcheck shell=bash
# Completion for bash. The names come from the program's --help and --list-options, so they include its extensions.

# _trawl_values PROGRAM FLAG WORD: the values that FLAG takes, of which WORD is the beginning.
# Fails if it takes a file or no value, so that a file's name comes next.
_trawl_values() {
  local help
  help=$("$1" --help 2>/dev/null)
  if [[ $2 == --set && $3 == *=* ]]; then
    "$1" --list-options 2>/dev/null | awk -F = -v name="${3%%=*}" '$1 == name && !/\.\.[0-9]+\]$/ {
      gsub(/.*\[|\]$/, ""); count = split($0, values, "|"); for (i = 1; i <= count; i++) print name "=" values[i] }'
  elif [[ $2 == --set ]]; then
    "$1" --list-options 2>/dev/null | sed 's/=.*/=/'
  elif [[ $2 == --engine && $help =~ --engine\ NAME([^\;]*) ]]; then
    tr -s ', ' '\n' <<<"${BASH_REMATCH[1]}" | grep -vx or
  elif [[ $help =~ \ \ "$2"\ ([a-z]+\|[a-z|]+) ]]; then
    tr '|' '\n' <<<"${BASH_REMATCH[1]}"
  else
    [[ $help =~ \ \ "$2"\ (N|MS|MB|SECONDS)[[:space:]] ]]
  fi
}

_trawl() {
  local program=${1/#\~/$HOME} line=${COMP_LINE:0:COMP_POINT} word flag lead='' candidates candidate
  # COMP_WORDS is split at each "=", so the last two words are taken from the line.
  word=${line##*[[:space:]]}
  [[ ${line%"$word"} =~ ([^[:space:]]*)[[:space:]]*$ ]] && flag=${BASH_REMATCH[1]}
  if [[ $word == --*=* ]]; then flag=${word%%=*} lead=${word%%=*}= word=${word#*=}; fi

  COMPREPLY=()
  if [[ $word == -* ]]; then
    candidates=$("$program" --help 2>/dev/null | sed -nE 's/^ +(-[a-z], *)?(--?[a-z][a-z-]*).*/\2/p')
  elif [[ $lead == --stats= ]]; then
    candidates=$'text\njson'
  elif [[ $flag != --* ]] || ! candidates=$(_trawl_values "$program" "$flag" "$word"); then
    compopt -o default
    return
  fi

  # Bash replaces only what follows the last "=", unless the user has changed that.
  word=$lead$word
  local kept=''
  if [[ $COMP_WORDBREAKS == *=* && $word == *=* ]]; then kept=${word%=*}=; fi
  while IFS= read -r candidate; do
    if [[ -n $candidate && $lead$candidate == "$word"* ]]; then
      candidate=$lead$candidate
      COMPREPLY+=("${candidate#"$kept"}")
    fi
  done <<<"$candidates"
  if [[ ${COMPREPLY[0]:-} == *= ]]; then compopt -o nospace; fi
}

complete -F _trawl trawl
