package io.sluice.gateway;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.vertx.core.VertxOptions;
import org.junit.jupiter.api.Test;

/** The layout that docs/architecture.md describes. */
class ArchitectureTest {
    private static final JavaClasses SOURCE = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("io.sluice");

    @Test
    void packagesFormNoCycles() {
        slices().matching("io.sluice.(**)").should().beFreeOfCycles().check(SOURCE);
    }

    @Test
    void theLibrariesKnowNeitherEachOtherNorTheGateway() {
        noClasses()
                .that()
                .resideInAPackage("io.sluice.verifiers..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("io.sluice.router..", "io.sluice.gateway..")
                .check(SOURCE);
        noClasses()
                .that()
                .resideInAPackage("io.sluice.router..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("io.sluice.verifiers..", "io.sluice.gateway..")
                .check(SOURCE);
    }

    @Test
    void theLibrariesDoNoInputOrOutput() {
        noClasses()
                .that()
                .resideInAnyPackage("io.sluice.verifiers..", "io.sluice.router..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "io.vertx..", "java.nio.file..", "java.nio.channels..", "java.net.http..", "java.sql..")
                .check(SOURCE);
    }

    @Test
    void onlyTheStoreSpeaksSql() {
        noClasses()
                .that()
                .resideOutsideOfPackage("io.sluice.gateway.store..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("io.vertx.sqlclient..", "io.vertx.pgclient..", "java.sql..")
                .check(SOURCE);
    }

    @Test
    void onlyLimitsSpeaksToRedis() {
        noClasses()
                .that()
                .resideOutsideOfPackage("io.sluice.gateway.limits..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("io.vertx.redis..")
                .check(SOURCE);
    }

    @Test
    void onlyTheGatewayClassMakesAVertx() {
        noClasses()
                .that()
                .doNotBelongToAnyOf(Gateway.class)
                // listen is a program of its own, with no gateway in it.
                .and()
                .doNotHaveSimpleName("Forwarder")
                .should()
                .dependOnClassesThat()
                .areAssignableTo(VertxOptions.class)
                .check(SOURCE);
    }
}
