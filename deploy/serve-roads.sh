#!/bin/sh
# Serves an OpenStreetMap extract with OSRM, after preparing it if the map or OSRM has changed.
#
#     serve-roads.sh MAP WORK_FOLDER --ip=ADDRESS [more options for osrm-routed]
#
# OSRM_HOME is where pip put osrm-bindings.
set -eu

if [ ! -r "$1" ]; then
    echo "Cannot read the map $1. Put an OpenStreetMap extract of your region there." >&2
    exit 2
fi

osrm=$(realpath "${OSRM_HOME:-/opt/osrm}/osrm")
map=$(realpath "$1")
cd "$2" # osrm-extract refuses an --output or a --profile with a space in it
shift 2

# The stamp is written last, so that a preparation that was cut short is made again.
stamp="$("$osrm/bin/osrm-routed" --version) $(cksum <"$map")"
if [ ! -f region.stamp ] || [ "$(cat region.stamp)" != "$stamp" ]; then
    rm -f region.stamp region.osrm.*
    ln -sfn "$osrm/share/profiles" profiles
    "$osrm/bin/osrm-extract" --profile=profiles/car.lua --output=region.osrm "$map"
    "$osrm/bin/osrm-partition" region.osrm
    "$osrm/bin/osrm-customize" region.osrm
    echo "$stamp" >region.stamp
fi

# At its usual verbosity it logs every request, with the position of every site.
exec "$osrm/bin/osrm-routed" --algorithm=MLD --verbosity=WARNING "$@" region.osrm
