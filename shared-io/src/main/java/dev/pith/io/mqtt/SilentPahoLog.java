package dev.pith.io.mqtt;

import java.util.ResourceBundle;
import org.eclipse.paho.mqttv5.client.logging.Logger;

/**
 * Paho prints stack traces for failures that it also reports to us. This silences it without java.util.logging, which
 * an agent would otherwise load for nothing else. It is public because Paho makes it by its name.
 */
public final class SilentPahoLog implements Logger {
    @Override
    public void initialise(ResourceBundle messages, String name, String resource) {}

    @Override
    public void setResourceName(String resource) {}

    @Override
    public boolean isLoggable(int level) {
        return false;
    }

    @Override
    public void severe(String type, String method, String text) {}

    @Override
    public void severe(String type, String method, String text, Object[] values) {}

    @Override
    public void severe(String type, String method, String text, Object[] values, Throwable cause) {}

    @Override
    public void warning(String type, String method, String text) {}

    @Override
    public void warning(String type, String method, String text, Object[] values) {}

    @Override
    public void warning(String type, String method, String text, Object[] values, Throwable cause) {}

    @Override
    public void info(String type, String method, String text) {}

    @Override
    public void info(String type, String method, String text, Object[] values) {}

    @Override
    public void info(String type, String method, String text, Object[] values, Throwable cause) {}

    @Override
    public void config(String type, String method, String text) {}

    @Override
    public void config(String type, String method, String text, Object[] values) {}

    @Override
    public void config(String type, String method, String text, Object[] values, Throwable cause) {}

    @Override
    public void fine(String type, String method, String text) {}

    @Override
    public void fine(String type, String method, String text, Object[] values) {}

    @Override
    public void fine(String type, String method, String text, Object[] values, Throwable cause) {}

    @Override
    public void finer(String type, String method, String text) {}

    @Override
    public void finer(String type, String method, String text, Object[] values) {}

    @Override
    public void finer(String type, String method, String text, Object[] values, Throwable cause) {}

    @Override
    public void finest(String type, String method, String text) {}

    @Override
    public void finest(String type, String method, String text, Object[] values) {}

    @Override
    public void finest(String type, String method, String text, Object[] values, Throwable cause) {}

    @Override
    public void log(int level, String type, String method, String text, Object[] values, Throwable cause) {}

    @Override
    public void trace(int level, String type, String method, String text, Object[] values, Throwable cause) {}

    @Override
    public String formatMessage(String text, Object[] values) {
        return text;
    }

    @Override
    public void dumpTrace() {}
}
