# bash completion for floe, which itself knows what can follow.
_floe() {
    # From the line, since bash has split its words at the colons and equals signs of recipes.
    local line=${COMP_LINE:0:COMP_POINT} words
    read -ra words <<<"$line"
    [[ $line == *[[:space:]] ]] && words+=("")
    local word=${words[-1]}
    local done_part=${word%"${word##*[:=]}"}
    mapfile -t COMPREPLY < <("$1" complete -- "${words[@]:1}" 2>/dev/null)
    [[ ${#COMPREPLY[@]} == 1 && ${COMPREPLY[0]} == *[:,=@/] ]] && compopt -o nospace 2>/dev/null
    COMPREPLY=("${COMPREPLY[@]#"$done_part"}")
    if [[ ${#COMPREPLY[@]} == 1 && ${COMPREPLY[0]} == *[^[:alnum:]_,.:=@/~+-]* ]]; then
        printf -v 'COMPREPLY[0]' %q "${COMPREPLY[0]}"
    fi
}
complete -F _floe floe
