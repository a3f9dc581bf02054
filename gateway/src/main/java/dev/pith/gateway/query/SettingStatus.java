package dev.pith.gateway.query;

import dev.pith.io.protocol.RemoteSetting;

/**
 * How far a setting has come that was asked of a device.
 *
 * @param value empty for a password, and for going back to the device's own setting
 * @param reason why it is refused or unsupported; else empty
 * @param inForce the value that was applied before, if this one has not taken its place; else empty
 */
public record SettingStatus(String key, String value, State state, String reason, String inForce, long setMillis) {
    /** Whether it keeps the input behind a stream paused at present. */
    public boolean pauses(String stream) {
        if (!(state == State.APPLIED ? value : inForce).equals("true")) {
            return false;
        }
        RemoteSetting setting = RemoteSetting.parse(key + "=true");
        return setting.kind() == RemoteSetting.Kind.PAUSED && StreamInfo.isOfInput(stream, setting.input());
    }

    /** What the device has made of it. */
    public enum State {
        PENDING,
        APPLIED,
        REFUSED,
        /** The device's agent takes no settings. It stays on offer for one that does. */
        UNSUPPORTED
    }
}
