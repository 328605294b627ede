# shellcheck shell=bash
# Completion for bash. The commands, options and choices are read from the program's own help.
# In zsh: autoload -U bashcompinit && bashcompinit, and then source this file.

_bagley() {
    local program=${COMP_WORDS[0]/#\~/$HOME} word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]}
    local words
    if [ "$COMP_CWORD" = 1 ] || [ "${COMP_WORDS[1]}" = help ]; then
        words=$("$program" --help 2>/dev/null | sed -n '/^examples:/q; s/^  \([a-z][a-z]*\) .*/\1/p')
    elif [[ $word == -* ]]; then
        words="--help $("$program" "${COMP_WORDS[1]}" --help 2>/dev/null | sed -n 's/^  .\{3\} \(--[a-z0-9-]*\).*/\1/p')"
    elif [[ $before =~ ^--[a-z0-9-]+$ ]]; then
        words=$("$program" "${COMP_WORDS[1]}" --help 2>/dev/null |
            sed -n "s/^  .\{3\} $before \([a-z0-9]*|[a-z0-9|]*\).*/\1/p" | tr '|' ' ')
    fi
    # With no words, the shell offers files.
    # shellcheck disable=SC2207 # none has a space, and zsh has no mapfile
    COMPREPLY=($(compgen -W "${words:-}" -- "$word"))
}

complete -o default -F _bagley bagley
