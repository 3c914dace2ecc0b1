package org.rtstream.tracking;

/** What made a result: the model, the method, and a short hash of the settings. */
public record Origin(String model, String method, String settingsId) {}
