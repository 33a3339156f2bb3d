# shellcheck shell=bash
# Completion for vfdlua. Sub-commands and options come from its --help, so they are never stale.
_vfdlua() {
  local word=${COMP_WORDS[COMP_CWORD]} commands words='' command=()
  local models='gp1212a02a m202md12ba gu126x32f gu140x16g'
  commands=$("$1" --help | sed -n '/^Sub-commands/,$s/^  \([a-z]*\) .*/\1/p')
  if [ "$COMP_CWORD" -gt 1 ] && grep -qxF -- "${COMP_WORDS[1]}" <<< "$commands"; then command=("${COMP_WORDS[1]}"); fi
  case ${COMP_WORDS[COMP_CWORD - 1]},$word in
    -m,* | --model,*) words=$models ;;
    -d,* | --device,*) words="emu hid $("$1" list 2> /dev/null | cut -d ' ' -f 1)" ;;
    --parity,*) words='none even odd' ;;
    --flow,*) words='auto cts dsr none' ;;
    --format,*) if [ "${command[0]-}" = compile ]; then words='vfdm raw body hex c'; else words='png gif pbm txt'; fi ;;
    --rotate,*) words=180 ;;
    --lcdproc,*) words=13666 ;;
    *,-*) words=$("$1" "${command[@]}" --help | sed -n 's/^  \(-., \)\?\(--[a-z-]*\).*/\2/p') ;;
    control,*) words='dismiss next previous slide brightness power key' ;;
    power,*) words='on off auto' ;;
    brightness,*) words=auto ;;
    help,*) words="$commands $models" ;;
    *) [ "$COMP_CWORD" -gt 1 ] || words=$commands ;;
  esac
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}
complete -o default -F _vfdlua vfdlua
