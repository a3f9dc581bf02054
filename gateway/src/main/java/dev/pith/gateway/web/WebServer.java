package dev.pith.gateway.web;

import dev.pith.gateway.output.MetricSource;
import dev.pith.gateway.query.Readings;
import io.javalin.Javalin;
import io.javalin.compression.CompressionStrategy;
import io.javalin.config.JavalinConfig;
import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import java.net.URI;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.function.BooleanSupplier;

/** Serves the API and the dashboard. */
public final class WebServer implements AutoCloseable {
    private final CountDownLatch stopping = new CountDownLatch(1);
    private final Javalin javalin;
    private final URI address;

    private WebServer(HttpSettings settings, Readings readings, BooleanSupplier ready, MetricSource metrics) {
        MetricSource readiness = page -> page.gauge("pith_ready", "1 if this gateway can take in rows.").sample(ready.getAsBoolean() ? 1 : 0);
        List<Route> api = Api.routes(readings, readiness.and(metrics), stopping);
        Listener listener = new Listener(settings);
        javalin = Javalin.start(config -> {
            quieten(config);
            listener.configure(config.jetty);
            addRoutes(config.routes, new Guard(settings), api, ready);
        });
        address = listener.address();
    }

    /** Returns once it listens. {@code ready} says whether the gateway can take in rows, for {@code /healthz}. */
    public static WebServer start(HttpSettings settings, Readings readings, BooleanSupplier ready, MetricSource metrics) {
        return new WebServer(settings, readings, ready, metrics);
    }

    /** Where a browser on this machine finds the dashboard. */
    public URI address() {
        return address;
    }

    @Override
    public void close() {
        stopping.countDown();
        javalin.stop();
    }

    private static void quieten(JavalinConfig config) {
        config.startup.showJavalinBanner = false;
        config.startup.showOldJavalinVersionWarning = false;
        config.startup.startupWatcherEnabled = false;
        // Body compresses, since it must be able to leave a failed answer unfinished.
        config.http.compressionStrategy = CompressionStrategy.NONE;
    }

    private static void addRoutes(RoutesConfig routes, Guard guard, List<Route> api, BooleanSupplier ready) {
        routes.before(guard::checkSource);
        routes.get("/healthz", context -> health(context, ready));
        routes.head("/healthz", context -> health(context, ready));
        routes.get("/", Assets::page);
        routes.get("/assets/{file}", Assets::file);
        routes.get("/api/v1/openapi.json", Assets::openApi);
        routes.post("/session", guard::signIn);
        for (Route route : api) {
            routes.get(route.path(), context -> {
                guard.checkToken(context);
                route.handle(context);
            });
        }
        routes.exception(Exception.class, Errors::answer);
        routes.exception(HttpResponseException.class, Errors::answer);
    }

    private static void health(Context context, BooleanSupplier ready) {
        if (!ready.getAsBoolean()) {
            throw new Refusal(
                    Refusal.Kind.UNAVAILABLE,
                    "The gateway cannot take in rows now. Its log says whether it waits for the broker or the database.");
        }
        context.contentType(Body.JSON).result("{\"status\":\"ready\"}\n");
    }
}
