# Build from the root of a checkout: docker build -f ops/Dockerfile -t msebudget .
FROM maven:3.9-eclipse-temurin-17 AS build
COPY . /src
RUN mvn -B -q -f /src/pom.xml -Dmaven.test.skip package \
 && mkdir /opt/msebudget \
 && tar -xzf /src/cli/target/msebudget-*.tar.gz -C /opt/msebudget --strip-components=1

FROM eclipse-temurin:17-jre
RUN useradd --system msebudget && install -d -o msebudget /data
COPY --from=build /opt/msebudget /opt/msebudget
ENV PATH=/opt/msebudget/bin:$PATH
USER msebudget
WORKDIR /data
VOLUME /data
EXPOSE 8080
ENTRYPOINT ["msebudget"]
CMD ["serve", "--data-dir", "/data", "--http-host", "0.0.0.0", "--http-port", "8080"]
