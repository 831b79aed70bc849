# MadGraph for the toolkit's driver:
#   podman build -f containers/madgraph.Containerfile -t llp-recast-madgraph containers
#
# BASE is any image with mg5_aMC on its PATH, and gfortran and make.
ARG BASE=scailfin/madgraph5-amc-nlo:mg5_amc3.5.1
FROM ${BASE}

# The driver runs as the user who started it, without a network. So any user must be able to read the
# installation, and it must not look for updates. The first start also writes the files that it caches.
USER root
RUN command -v gfortran && command -v make \
    && home="$(dirname "$(dirname "$(readlink -f "$(command -v mg5_aMC)")")")" \
    && { test -f "$home/input/mg5_configuration.txt" \
        || cp "$home/input/.mg5_configuration_default.txt" "$home/input/mg5_configuration.txt"; } \
    && printf '\nauto_update = 0\nautomatic_html_opening = False\n' >> "$home/input/mg5_configuration.txt" \
    && cd "$(mktemp -d)" && echo 'import model sm' > start.mg5 && mg5_aMC start.mg5 \
    && chmod -R a+rX "$home"
ENTRYPOINT []
CMD ["mg5_aMC"]
