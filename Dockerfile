FROM python:3.11-slim-bookworm AS build
RUN python -m venv /opt/elt-registry
COPY requirements.txt /source/
RUN /opt/elt-registry/bin/pip install --no-cache-dir --requirement /source/requirements.txt
COPY . /source/
RUN /opt/elt-registry/bin/pip install --no-cache-dir --no-deps /source

FROM python:3.11-slim-bookworm
RUN apt-get update \
    && apt-get install --yes --no-install-recommends \
        fonts-dejavu-core libharfbuzz-subset0 libpango-1.0-0 libpangoft2-1.0-0 tzdata \
    && rm -r /var/lib/apt/lists/* \
    && useradd --uid 10001 --create-home registry \
    && install --directory --owner registry --mode 700 /data
COPY --from=build /opt/elt-registry /opt/elt-registry
ENV PATH=/opt/elt-registry/bin:$PATH ELT_DATA_DIR=/data PYTHONUNBUFFERED=1
USER registry
WORKDIR /data
VOLUME /data
EXPOSE 8000
HEALTHCHECK --start-period=60s \
    CMD ["python", "-c", "import urllib.request as web; web.urlopen('http://127.0.0.1:8000/healthz')"]
CMD ["elt-registry", "serve", "--host", "0.0.0.0"]
