# docker build --target operator --tag REGISTRY/sluice-operator:0.3.0 .
# docker build --target stager --tag REGISTRY/sluice-stager:0.3.0 .

FROM mcr.microsoft.com/dotnet/sdk:10.0-noble AS build
RUN apt-get update && apt-get install --yes --no-install-recommends clang zlib1g-dev
WORKDIR /source
COPY . .
RUN dotnet publish operator/Sluice.Operator --use-current-runtime --output /out/operator
RUN dotnet publish operator/Sluice.Stager --use-current-runtime --output /out/stager && rm -f /out/stager/*.dbg /out/stager/*.pdb

# glibc, OpenSSL and certificate authorities; no shell and no package manager.
FROM mcr.microsoft.com/dotnet/runtime-deps:10.0-noble-chiseled AS base
USER 65532:65532
ENV HOME=/tmp

FROM base AS stager
COPY --from=build /out/stager /app
ENTRYPOINT ["/app/sluice-stager"]

FROM base AS operator
COPY --from=build /out/operator /app
EXPOSE 8080
ENTRYPOINT ["/app/sluice-operator"]
