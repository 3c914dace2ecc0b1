# From the top of the source tree, or of an unpacked release:
#   docker build -f deploy/Dockerfile -t rtstream .
FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /source
COPY . .
RUN --mount=type=cache,target=/root/.m2 \
    if [ -f pom.xml ]; then mvn -B -q -Dquick -Dmaven.test.skip package && cd target; fi \
    && mkdir /opt/rtstream \
    && cp -r /source/rtstream /source/LICENSE rtstream.jar lib /opt/rtstream/ \
    && chmod -R a+rX /opt/rtstream

FROM eclipse-temurin:17-jre
RUN apt-get update \
    && apt-get install -y --no-install-recommends curl \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --user-group --no-create-home rtstream \
    && install -d -o rtstream -g rtstream /data
COPY --from=build /opt/rtstream /opt/rtstream
USER 10001:10001
WORKDIR /data
VOLUME /data
ENV PATH=/opt/rtstream:$PATH JAVA_OPTS=-Xmx2g
EXPOSE 8080
HEALTHCHECK --start-period=2m CMD ["curl", "-fsS", "http://127.0.0.1:8080/healthz"]
ENTRYPOINT ["rtstream"]
CMD ["serve", "--bind", "0.0.0.0", "--data", "/data"]
