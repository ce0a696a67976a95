# From the repository's root: docker build --file deploy/Dockerfile --tag crewroute .

# The road server, which only `--target roads` builds. Its wheel needs Python 3.12.
FROM python:3.12-slim-bookworm AS roads
RUN pip install --no-cache-dir --target /opt/osrm --only-binary :all: --no-deps osrm-bindings==26.10.0 \
    && install -d -o 1000 -g 1000 /var/cache/roads
COPY deploy/serve-roads.sh /opt/osrm/
USER 1000:1000
ENTRYPOINT ["sh", "/opt/osrm/serve-roads.sh"]

FROM python:3.11-slim-bookworm AS build
COPY . /source
RUN python -m venv /opt/crewroute \
    && /opt/crewroute/bin/pip install --no-cache-dir --constraint /source/constraints.txt /source

FROM python:3.11-slim-bookworm AS crewroute
# cups-client has `lp`, for print_command. Pango is for WeasyPrint, which makes the PDFs on arm64.
# hadolint ignore=DL3008
RUN apt-get update \
    && apt-get install --yes --no-install-recommends cups-client \
    && if [ "$(uname -m)" != x86_64 ]; then \
        apt-get install --yes --no-install-recommends libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0; \
    fi \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 1000 --user-group --home-dir /company crewroute \
    && install -d -o crewroute -g crewroute /company
COPY --from=build /opt/crewroute /opt/crewroute
ENV PATH=/opt/crewroute/bin:$PATH HOME=/company CREWROUTE_HOME=/company
USER 1000:1000
WORKDIR /company
VOLUME /company
HEALTHCHECK --interval=5m --timeout=1m --start-period=10m --retries=2 CMD ["crewroute", "status"]
ENTRYPOINT ["crewroute"]
CMD ["run"]
