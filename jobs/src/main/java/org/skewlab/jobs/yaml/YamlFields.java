package org.skewlab.jobs.yaml;

import java.util.Map;
import java.util.Optional;

/** The values of a mapping with known keys. */
public final class YamlFields {
  private final YamlValue owner;
  private final Map<String, YamlValue> values;

  YamlFields(YamlValue owner, Map<String, YamlValue> values) {
    this.owner = owner;
    this.values = values;
  }

  public Optional<YamlValue> optional(String key) {
    return Optional.ofNullable(values.get(key));
  }

  public YamlValue required(String key) {
    return optional(key)
        .orElseThrow(
            () ->
                owner.error(
                    "\"" + key + "\" is missing; add it, or check whether the file is truncated"));
  }
}
