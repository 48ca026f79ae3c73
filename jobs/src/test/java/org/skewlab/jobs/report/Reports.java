package org.skewlab.jobs.report;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import org.jsoup.Jsoup;
import org.skewlab.jobs.regression.Rules;
import org.skewlab.jobs.sql.SqlSession;
import org.skewlab.jobs.store.RunRecord;
import org.skewlab.jobs.store.Store;

/** Makes reports for tests, and reads them back. */
final class Reports {
  private Reports() {}

  /** A run's page. The baseline may be null. */
  static String of(Store store, String run, String baseline) {
    try (SqlSession session = SqlSession.open(store)) {
      RunRecord record = store.runs().resolve(run);
      return Report.of(
          store,
          session,
          record,
          baseline == null
              ? null
              : new Report.Baseline(store.runs().resolve(baseline), Rules.defaults()),
          new Report.Options(" --store '/my store'", "", ""));
    }
  }

  /** The data from which a part of the page is drawn. */
  static JsonNode data(String page, String widget) throws JsonProcessingException {
    return new ObjectMapper()
        .readTree(Jsoup.parse(page).selectFirst("[data-widget=" + widget + "] script").data());
  }

  static String conclusion(String page) {
    return Jsoup.parse(page).getElementById("conclusion").text();
  }
}
