<?xml version="1.0" encoding="UTF-8"?>
<!-- Lays out each program as a tree like /usr, and packs it as a tarball. jdeb makes the Debian package from that. -->
<project default="all">
  <dirname property="sources" file="${ant.file}"/>
  <property name="stage" location="${project.build.directory}/packages"/>

  <macrodef name="program">
    <attribute name="role"/>
    <attribute name="module"/>
    <attribute name="main"/>
    <attribute name="summary"/>
    <attribute name="about"/>
    <sequential>
      <local name="tree"/>
      <property name="tree" location="${stage}/@{role}/tree"/>
      <filterset id="@{role}.words">
        <filter token="program" value="pith-@{role}"/>
        <filter token="version" value="${project.version}"/>
        <filter token="main" value="@{main}"/>
        <filter token="summary" value="@{summary}"/>
        <filter token="description" value="@{about}"/>
        <filter token="maintainer" value="${pith.maintainer}"/>
        <filter token="date" value="${pith.releaseDate}"/>
      </filterset>
      <copy todir="${stage}/@{role}" encoding="UTF-8">
        <fileset dir="${sources}" includes="common/* control/*"/>
        <filterset refid="@{role}.words"/>
      </copy>

      <copy file="${stage}/@{role}/common/launcher" tofile="${tree}/bin/pith-@{role}"/>
      <copy file="${sources}/@{role}/pith-@{role}.service" todir="${tree}/lib/systemd/system"/>
      <copy todir="${tree}/share/pith-@{role}">
        <fileset dir="${root}/@{module}/src/main" includes="jvm*.options"/>
        <fileset file="${root}/device-agent/src/main/jvm-compress.options"/>
      </copy>
      <copy todir="${tree}/share/pith-@{role}/lib">
        <fileset dir="${root}/@{module}/target/lib"/>
        <fileset file="${root}/@{module}/target/pith-@{module}.jar"/>
        <!-- The file commands, which both programs offer. -->
        <fileset file="${root}/device-agent/target/pith-device-agent.jar"/>
      </copy>
      <copy file="${sources}/@{role}/@{role}.toml" todir="${tree}/share/doc/pith-@{role}/examples"/>
      <copy file="${stage}/@{role}/common/copyright" todir="${tree}/share/doc/pith-@{role}"/>
      <gzip src="${stage}/@{role}/common/changelog" destfile="${tree}/share/doc/pith-@{role}/changelog.gz"/>

      <touch datetime="${project.build.outputTimestamp}" pattern="yyyy-MM-dd'T'HH:mm:ssX">
        <fileset dir="${tree}"/>
      </touch>
      <tar destfile="${stage}/@{role}/tree.tar.gz" compression="gzip" longfile="gnu">
        <tarfileset dir="${tree}" includes="bin/*" prefix="pith-@{role}-${project.version}" filemode="755"
                    username="root" group="root"/>
        <tarfileset dir="${tree}" includes="**/*.* **/copyright" prefix="pith-@{role}-${project.version}"
                    username="root" group="root"/>
      </tar>
      <move file="${stage}/@{role}/tree.tar.gz"
            tofile="${project.build.directory}/pith-@{role}-${project.version}.tar.gz"/>
    </sequential>
  </macrodef>

  <target name="all">
    <delete dir="${stage}"/>
    <delete>
      <fileset dir="${project.build.directory}" includes="*.deb *.tar.gz"/>
    </delete>
    <program role="agent" module="device-agent" main="dev.pith.agent.cli.AgentMain"
             summary="reads sensors and sends compressed readings over MQTT"
             about="The agent samples sensors, and keeps rows on disk until the gateway has them."/>
    <program role="gateway" module="gateway" main="dev.pith.gateway.cli.GatewayMain"
             summary="receives, stores and serves compressed sensor readings"
             about="The gateway holds a broker, a store, an HTTP API and a dashboard."/>
    <copy file="${root}/hw-bench/target/pith-bench.jar" todir="${project.build.directory}" overwrite="true"/>
  </target>
</project>
