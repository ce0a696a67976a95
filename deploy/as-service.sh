#!/bin/sh
# Installed as /usr/local/bin/crewroute, so that a command typed by hand uses the service's settings and data.
exec sudo --user=crewroute --set-home \
    env CREWROUTE_CONFIG=/etc/crewroute/crewroute.toml CREWROUTE_HOME=/var/lib/crewroute \
    /opt/crewroute/bin/crewroute "$@"
