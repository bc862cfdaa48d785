# Run "mvn package -DskipTests" first. The base needs java 17 or newer on its PATH, and no shell.
ARG BASE=eclipse-temurin:17-jre
FROM ${BASE}

COPY server/target/tendril.jar /opt/tendril/tendril.jar
# This is what makes the volume the user's own.
COPY --chown=10001:10001 config/data-volume.txt /data/README.txt

USER 10001:10001
ENV LANG=C.UTF-8
VOLUME /data
EXPOSE 1717 1718

HEALTHCHECK --start-period=10m --timeout=20s \
  CMD ["java", "-Xmx64m", "-jar", "/opt/tendril/tendril.jar", "ping", "--data", "/data"]
ENTRYPOINT ["java", "-XX:MaxRAMPercentage=60", "-jar", "/opt/tendril/tendril.jar", "--data", "/data"]
CMD ["serve", "--bind", "0.0.0.0"]
