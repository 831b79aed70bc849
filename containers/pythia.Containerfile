# The Pythia worker. Build it from the project's root:
#   podman build -f containers/pythia.Containerfile -t llp-recast-pythia .
#
# It holds only the toolkit's dependencies. The toolkit mounts its own code at run time, so the image cannot
# fall out of step with it. BASE is any image with Python 3.11 to 3.13 and its venv module.
ARG BASE=python:3.12-slim-bookworm
FROM ${BASE}

# For example "--no-index --find-links /wheels", with that folder mounted for the build.
ARG PIP_OPTIONS=""

COPY pyproject.toml /opt/recast/
RUN python3 -m venv /opt/recast/venv \
    && python3 -c 'import sys, tomllib; print(*tomllib.load(sys.stdin.buffer)["project"]["dependencies"], sep="\n")' \
        < /opt/recast/pyproject.toml > /opt/recast/requirements.txt \
    && /opt/recast/venv/bin/pip install --no-cache-dir --only-binary :all: ${PIP_OPTIONS} \
        --requirement /opt/recast/requirements.txt
ENV PATH=/opt/recast/venv/bin:${PATH}
