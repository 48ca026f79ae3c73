#compdef skewlab
# Tab completion of skewlab for Bash and zsh, as printed by `skewlab completion`. Source it.
# shellcheck shell=bash

# Sets `found` to the words, or the @kind of word, that belong in a place. Fails for no such place.
_skewlab_table() {
  case $1 in
    # TABLE
    *) found=''; return 1 ;;
  esac
}

# Works out what `current` may become after the words in the arguments. It sets `lead` to the part of
# `current` that is finished, `offers` to the words that may follow it, and `paths` to files, folders
# or nothing.
_skewlab_expect() {
  local at=skewlab option='' ended='' position=0 flow='' word found
  for word in "$@"; do
    if [[ $word == '>' ]]; then
      option=$word
    elif [[ -n $option ]]; then
      option=''
    elif [[ -z $ended && $word == -- ]]; then
      ended=yes
    elif [[ -z $ended && $word == -?* ]]; then
      _skewlab_table "$at $word" && option=$word
    elif _skewlab_table "$at $word options"; then
      at="$at $word"
    else
      _skewlab_table "$at $position" && [[ $found == @flow ]] && flow=$word
      position=$((position + 1))
    fi
  done

  lead='' offers='' paths=''
  if [[ $option == '>' ]]; then
    found=@files
  elif [[ -n $option ]]; then
    _skewlab_table "$at $option"
  elif [[ -z $ended && $current == -*=* ]]; then
    lead=${current%%=*}=
    _skewlab_table "$at ${current%%=*}"
  elif [[ -z $ended && $current == -* ]]; then
    _skewlab_table "$at options"
  else
    _skewlab_table "$at $position" || _skewlab_table "$at rest" || _skewlab_table "$at options"
  fi

  case $found in
    @files | @folders) paths=${found#@} ;;
    @flow) _skewlab_after_comma && _skewlab_table methods && offers=$found ;;
    @setting) _skewlab_setting ;;
    *) offers=$found ;;
  esac
}

_skewlab_after_comma() {
  [[ ${current#"$lead"} != *,* ]] || lead=${current%,*},
}

# KEY=VALUE, where the keys are the shared ones and those of the flow's methods.
_skewlab_setting() {
  local setting=${current#"$lead"} rest
  if [[ $setting == *=* ]]; then
    lead=$lead${setting%%=*}=
    _skewlab_table "values ${setting%%=*}"
    offers=${found#@* }
    [[ $found != @* ]] || paths=files
    [[ $found != @list* ]] || _skewlab_after_comma
    return
  fi
  _skewlab_table methods
  rest=${flow:-${found// /,}},
  _skewlab_table keys
  offers=$found
  while [[ -n $rest ]]; do
    _skewlab_table "keys ${rest%%,*}" && offers="$offers $found"
    rest=${rest#*,}
  done
}

# Splits the line up to the cursor into `typed` and `current`, without quotes. Bash's own words are
# also split at = and :, and `kept` is the start of `current` that a completion does not replace.
_skewlab_split() {
  local line=${COMP_LINE:0:COMP_POINT} quote='' before_quote='' begun='' char i
  for ((i = 0; i < ${#line}; i++)); do
    char=${line:i:1}
    if [[ $char == "\\" && $quote != "'" ]]; then
      i=$((i + 1))
      current+=${line:i:1} begun=yes
    elif [[ $char == "$quote" ]]; then
      quote=''
    elif [[ -n $quote ]]; then
      current+=$char
    elif [[ $char == [\"\'] ]]; then
      quote=$char before_quote=$current begun=yes
    elif [[ $char == [[:space:]\<\>] ]]; then
      [[ -z $begun ]] || typed+=("$current")
      [[ $char == [[:space:]] ]] || typed+=('>')
      current='' kept='' begun=''
    else
      current+=$char begun=yes
      [[ $char != [=:] || $COMP_WORDBREAKS != *"$char"* ]] || kept=$current
    fi
  done
  [[ -z $quote ]] || kept=$before_quote
}

_skewlab_bash() {
  local typed=() current='' kept='' lead offers paths choices choice stem
  _skewlab_split
  _skewlab_expect "${typed[@]:1}"
  stem=${current#"$lead"}
  COMPREPLY=()
  IFS=' ' read -ra choices <<<"$offers"
  for choice in ${choices[@]+"${choices[@]}"}; do
    [[ $choice != "$stem"* ]] || COMPREPLY+=("$lead$choice")
  done
  if [[ -n $paths && $stem == [~\$]* ]]; then
    # Only Bash can expand ~ and variables.
    compopt -o default 2>/dev/null
  elif [[ -n $paths ]]; then
    compopt -o filenames 2>/dev/null
    while IFS= read -rd '' choice; do
      [[ $paths == files || -d $choice ]] || continue
      # Bash marks a folder itself, if that is the whole of its word.
      [[ -d $choice && $kept != "$lead" ]] && choice+=/
      COMPREPLY+=("$lead$choice")
    done < <(set +f; shopt -s nullglob; shopt -u failglob; for choice in "$stem"*; do printf '%s\0' "$choice"; done)
  fi
  [[ ${#COMPREPLY[@]} -gt 0 ]] || return 0
  COMPREPLY=("${COMPREPLY[@]#"$kept"}")
  [[ ${COMPREPLY[0]} != *[=/] ]] || compopt -o nospace 2>/dev/null
  return 0
}

# shellcheck disable=all
_skewlab_zsh() {
  local current=${(Q)PREFIX} lead offers paths before=$compstate[nmatches]
  _skewlab_expect "${(@Q)words[2,CURRENT-1]}"
  [[ -z $lead ]] || compset -P "*${lead[-1]}"
  compadd -S '' -- ${(M)${=offers}:#*=}
  compadd -- ${${=offers}:#*=}
  case $paths in
    files) _files ;;
    folders) _files -/ ;;
  esac
  ((compstate[nmatches] > before))
}

# shellcheck disable=SC2154
if [[ -z ${ZSH_VERSION:-} ]]; then
  complete -F _skewlab_bash skewlab ./skewlab
elif [[ ${funcstack[1]} == _skewlab ]]; then
  # This is the file _skewlab in zsh's fpath, which is run to complete.
  _skewlab_zsh
else
  whence compdef >/dev/null || { autoload -Uz compinit && compinit -i; }
  compdef _skewlab_zsh skewlab
fi
