# Bash completion for backporch. The program knows its own commands, plugins and parameters.

_backporch() {
    local line=${COMP_LINE:0:COMP_POINT} words
    read -ra words <<<"$line"
    if [[ $line == *[[:space:]] ]]; then
        words+=("")
    fi
    mapfile -t COMPREPLY < <("$1" complete "${words[@]:1}" 2>/dev/null)
    if [[ ${#COMPREPLY[@]} == 1 && ${COMPREPLY[0]} == *[:=] ]]; then
        compopt -o nospace
    fi
    # Bash replaces only what follows the word's last colon or equals sign.
    local kept=${words[-1]%"$2"}
    COMPREPLY=("${COMPREPLY[@]#"$kept"}")
}

complete -o default -F _backporch backporch
