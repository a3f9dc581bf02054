package dev.pith.agent.log;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.ILoggerFactory;
import org.slf4j.IMarkerFactory;
import org.slf4j.Logger;
import org.slf4j.event.Level;
import org.slf4j.helpers.BasicMarkerFactory;
import org.slf4j.helpers.NOPMDCAdapter;
import org.slf4j.spi.MDCAdapter;
import org.slf4j.spi.SLF4JServiceProvider;

/**
 * Stands in for slf4j-simple, whose time stamps load a megabyte of Java's calendars and locales. It writes the same
 * lines, and takes its levels from the same properties. The agent's jvm.options choose it.
 */
public final class StderrLogProvider implements SLF4JServiceProvider, ILoggerFactory {
    private static final String PREFIX = "org.slf4j.simpleLogger.";

    private final Properties defaults = new Properties();
    private final Map<String, Logger> loggers = new ConcurrentHashMap<>();
    private final IMarkerFactory markers = new BasicMarkerFactory();
    private final MDCAdapter context = new NOPMDCAdapter();

    @Override
    public void initialize() {
        try (InputStream in = ClassLoader.getSystemResourceAsStream("simplelogger.properties")) {
            defaults.load(in);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public Logger getLogger(String name) {
        return loggers.computeIfAbsent(name, unused -> new StderrLogger(name, threshold(name)));
    }

    @Override
    public ILoggerFactory getLoggerFactory() {
        return this;
    }

    @Override
    public IMarkerFactory getMarkerFactory() {
        return markers;
    }

    @Override
    public MDCAdapter getMDCAdapter() {
        return context;
    }

    @Override
    public String getRequestedApiVersion() {
        return "2.0";
    }

    /** The level that is set for the name, or else for the nearest package around it. */
    private int threshold(String name) {
        String word = null;
        for (int end = name.length(); word == null; end = name.lastIndexOf('.', end - 1)) {
            String key = PREFIX + (end > 0 ? "log." + name.substring(0, end) : "defaultLogLevel");
            word = System.getProperty(key, defaults.getProperty(key, end > 0 ? null : "info"));
        }
        for (Level level : Level.values()) {
            if (level.name().equalsIgnoreCase(word)) {
                return level.toInt();
            }
        }
        return word.equalsIgnoreCase("off") ? Integer.MAX_VALUE : Level.INFO.toInt();
    }
}
