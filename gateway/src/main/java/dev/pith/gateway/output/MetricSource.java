package dev.pith.gateway.output;

/** A part of the gateway that has figures for Prometheus. It is asked at each scrape, from any thread. */
@FunctionalInterface
public interface MetricSource {
    void addTo(MetricsPage page);

    default MetricSource and(MetricSource next) {
        return page -> {
            addTo(page);
            next.addTo(page);
        };
    }
}
