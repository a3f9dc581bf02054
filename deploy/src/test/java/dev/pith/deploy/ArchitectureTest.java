package dev.pith.deploy;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.belongToAnyOf;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.simpleNameEndingWith;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.tngtech.archunit.core.domain.JavaAccess;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.pith.codec.bits.ByteReader;
import dev.pith.codec.bits.Bytes;
import dev.pith.codec.bits.MalformedException;
import java.lang.ref.WeakReference;
import java.util.Arrays;
import java.util.Date;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.Timer;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the direction of dependencies, between modules and between packages. */
class ArchitectureTest {
    private static final String CODEC = "dev.pith.codec..";

    private static final JavaClasses PITH = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .withImportOption(location -> !location.contains("/dev/pith/testing/"))
            .withImportOption(location -> !location.contains("/jmh_generated/"))
            .importPackages("dev.pith");

    @ParameterizedTest
    @CsvSource({"codec, ''", "io, codec", "agent, codec io", "tool, codec io", "gateway, codec io", "deploy, codec io"})
    void aModuleUsesOnlyTheModulesBelowIt(String module, String below) {
        String[] allowed = packages(module + " " + below);
        noClasses()
                .that(resideInAPackage(allowed[0]))
                .should()
                .dependOnClassesThat(resideInAPackage("dev.pith..").and(not(resideInAnyPackage(allowed))))
                .check(PITH);
    }

    @ParameterizedTest
    @CsvSource({
        "agent.sensor, agent.sampling agent.recorder agent.spool agent.uplink agent.settings agent.running agent.cli",
        "agent.spool, agent.sensor agent.sampling agent.recorder agent.uplink agent.settings agent.running agent.cli",
        "agent.uplink, agent.sensor agent.sampling agent.recorder agent.settings agent.running agent.cli",
        "agent.settings, agent.remote agent.status agent.running agent.cli",
        "agent.running, agent.cli",
        "gateway.query, gateway.ingest gateway.store gateway.web gateway.output",
        "gateway.store, gateway.ingest gateway.web gateway.output gateway.cli",
        "gateway.ingest, gateway.broker gateway.cluster gateway.web gateway.output gateway.cli",
        "gateway.cli.run, gateway.cli.access gateway.cli.devices gateway.cli.stores",
        "gateway.prometheus, gateway.ingest gateway.store gateway.web",
        "gateway.web, gateway.ingest gateway.store gateway.broker gateway.cli"
    })
    void aStageKnowsNothingOfThoseThatDriveIt(String stage, String others) {
        noClasses()
                .that(resideInAnyPackage(packages(stage)))
                .should()
                .dependOnClassesThat(resideInAnyPackage(packages(others)))
                .check(PITH);
    }

    @Test
    void packagesFormNoCycle() {
        slices().matching("dev.pith.(**)").should().beFreeOfCycles().check(PITH);
    }

    @Test
    void theCodecUsesOnlyThePartsOfTheJdkThatCompute() {
        classes()
                .that(resideInAPackage(CODEC))
                .should()
                .onlyDependOnClassesThat(resideInAnyPackage(
                                CODEC,
                                "java.lang",
                                "java.lang.annotation",
                                "java.lang.invoke",
                                "java.lang.ref",
                                "java.lang.runtime",
                                "java.math",
                                "java.nio",
                                "java.nio.charset",
                                "java.util",
                                "java.util.function",
                                "java.util.regex",
                                "java.util.stream",
                                "java.util.zip",
                                "org.jspecify.annotations")
                        .or(belongToAnyOf(TimeUnit.class, WeakReference.class))
                        .or(describe(
                                "primitives",
                                type -> type.getBaseComponentType().isPrimitive())))
                .check(PITH);
    }

    @Test
    void theCodecTouchesNoThreadClockOrConsole() {
        Set<String> system = Set.of("currentTimeMillis", "nanoTime", "in", "out", "err", "exit", "loadLibrary");
        noClasses()
                .that(resideInAPackage(CODEC))
                .should()
                .dependOnClassesThat(belongToAnyOf(
                        Thread.class, ThreadLocal.class, Timer.class, Date.class, Runtime.class, ProcessBuilder.class))
                .orShould()
                .accessTargetWhere(describe(
                        "a clock or the console",
                        (JavaAccess<?> access) -> access.getTargetOwner().isEquivalentTo(System.class)
                                && system.contains(access.getName())))
                .check(PITH);
    }

    @Test
    void theCodecComputesNothingThatDiffersBetweenProcessors() {
        Set<String> inexact = Set.of("pow", "log", "log10", "log1p", "exp", "expm1", "sin", "cos", "tan", "cbrt");
        noClasses()
                .that(resideInAPackage(CODEC))
                .should()
                .accessTargetWhere(describe(
                        "a function that is not exactly rounded",
                        (JavaAccess<?> access) -> access.getTargetOwner().isEquivalentTo(Math.class)
                                && inexact.contains(access.getName())))
                .check(PITH);
    }

    @Test
    void decodingNeedsNothingOfTheEncodersSearch() {
        noClasses()
                .that(resideInAPackage(CODEC).and(simpleNameEndingWith("Decoder")))
                .should()
                .transitivelyDependOnClassesThat(resideInAPackage("dev.pith.codec..search"))
                .check(PITH);
    }

    @Test
    void theCodecsInsidesServeOnlyAnalysisAndBenchmarks() {
        noClasses()
                .that(not(resideInAnyPackage(CODEC, "dev.pith.tool.analysis..", "dev.pith.bench..")))
                .should()
                .dependOnClassesThat(resideInAPackage(CODEC)
                        .and(not(resideInAnyPackage(
                                "dev.pith.codec.file", "dev.pith.codec.frame", "dev.pith.codec.message")))
                        .and(not(belongToAnyOf(Bytes.class, ByteReader.class, MalformedException.class))))
                .check(PITH);
    }

    @ParameterizedTest
    @CsvSource({
        "org.eclipse.paho.., dev.pith.io.mqtt..",
        "org.apache.kafka.., dev.pith.gateway.cluster..",
        "org.apache.activemq.., dev.pith.gateway.broker..",
        "com.fazecast.., dev.pith.agent.sensor.serial..",
        "com.pi4j.., dev.pith.agent.sensor.."
    })
    void aLibraryStaysBehindItsWrapper(String library, String wrapper) {
        noClasses()
                .that(not(resideInAPackage(wrapper)))
                .should()
                .dependOnClassesThat(resideInAPackage(library))
                .check(PITH);
    }

    @Test
    void aFileNameHasOneMeaning() {
        Set<String> seen = new HashSet<>();
        List<String> repeated = PITH.stream()
                .filter(JavaClass::isTopLevelClass)
                .map(JavaClass::getSimpleName)
                .filter(name -> !name.equals("package-info") && !seen.add(name))
                .toList();
        assertEquals(List.of(), repeated);
    }

    @Test
    void nothingUsesTheJdksInternals() {
        noClasses()
                .should()
                .dependOnClassesThat(resideInAnyPackage("sun..", "jdk.internal.."))
                .check(PITH);
    }

    private static String[] packages(String names) {
        return Arrays.stream(names.split(" "))
                .map(name -> "dev.pith." + name + "..")
                .toArray(String[]::new);
    }
}
