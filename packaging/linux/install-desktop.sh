#!/bin/sh
# Adds trellisgui to this user's application menu and makes it open .trellis files.
# The argument is the program to start: by default the one beside this script, or else the one on the PATH.
set -eu
here=$(cd "$(dirname "$0")" && pwd)
program=${1:-$here/trellisgui}
[ $# -gt 0 ] || [ -x "$program" ] || program=$(command -v trellisgui) || true
[ -x "$program" ] || { echo "trellisgui was not found; give its path." >&2; exit 2; }
icon=$here/icon.svg
[ -f "$icon" ] || icon=$here/../../resources/icon.svg
data=${XDG_DATA_HOME:-$HOME/.local/share}

mkdir -p "$data/applications" "$data/mime/packages" "$data/icons/hicolor/scalable/apps"
{
    grep -v '^Exec=' "$here/trellisgui.desktop"
    printf 'Exec="%s" %%f\n' "$(realpath -s "$program")"
} > "$data/applications/trellisgui.desktop"
cp "$here/trellisgui-mime.xml" "$data/mime/packages/trellisgui.xml"
cp "$icon" "$data/icons/hicolor/scalable/apps/trellisgui.svg"
if command -v update-mime-database > /dev/null; then update-mime-database "$data/mime"; fi
if command -v update-desktop-database > /dev/null; then update-desktop-database "$data/applications"; fi
echo "Installed the menu entry for $program"
