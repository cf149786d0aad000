#include "tests/stack/servers.h"

#include "tests/stack/database.h"
#include "tests/stack/example.h"
#include "tests/support/support.h"

static const char *with_port(const char *example, const char *usual, int port) {
  return example_adapt(example_read(example), usual, test_format("%d", port));
}

static struct server new_server(const char *example, const char *usual_port) {
  struct server server = {.port = loopback_port(),
                          .input_port = loopback_port()};
  server.writer = with_port(example, usual_port, server.input_port);
  return server;
}

struct server server_start_prometheus(void) {
  struct server server = new_server("prometheus/write_prometheus.conf", "9103");
  scratch_write("instrument-rules.yml",
                example_adapt(example_read("prometheus/instrument-rules.yml"),
                              "  for: ", "  # for: "));
  const char *config = example_adapt(
      with_port("prometheus/prometheus.yml", "9103", server.input_port),
      "interval: 10s", "interval: 1s");
  START("prometheus", "--config.file", scratch_write("prometheus.yml", config),
        "--storage.tsdb.path", scratch_path("tsdb"), "--web.listen-address",
        test_format("127.0.0.1:%d", server.port));
  database_await_ready(server.port);
  return server;
}

struct server server_start_influxdb(const char **udp_writer) {
  struct server server = new_server("influxdb/network.conf", "25826");
  int udp_port = loopback_port();
  *udp_writer = with_port("influxdb/write_influxdb_udp.conf", "8089", udp_port);
  const char *config = test_format(
      "reporting-enabled = false\nbind-address = \"127.0.0.1:%d\"\n"
      "[meta]\ndir = \"influxdb/meta\"\n"
      "[data]\ndir = \"influxdb/data\"\nwal-dir = \"influxdb/wal\"\n"
      "query-log-enabled = false\n"
      "[monitor]\nstore-enabled = false\n"
      "[http]\nbind-address = \"127.0.0.1:%d\"\nlog-enabled = false\n"
      "[[udp]]\nenabled = true\nbind-address = \"127.0.0.1:%d\"\n"
      "database = \"udp\"\nprecision = \"ms\"\n%s",
      loopback_port(), server.port, udp_port,
      with_port("influxdb/listener.toml", "25826", server.input_port));
  process_await_output(
      START("influxd", "-config", scratch_write("influxdb.conf", config)),
      "Listening for signals");
  /* Its listeners would make them only with the first value. */
  assert_status(RUN(DATABASE_CURL, "--fail", "--data-urlencode",
                    "q=CREATE DATABASE collectd; CREATE DATABASE udp",
                    test_format("http://127.0.0.1:%d/query", server.port)),
                0);
  return server;
}

static void start_carbon(int line_port, int cache_port, const char *schemas) {
  const char *folder = scratch_path("graphite");
  scratch_write("graphite/storage-schemas.conf", schemas);
  const char *config = test_format(
      "[cache]\nSTORAGE_DIR = %s\nCONF_DIR = %s\nLOG_DIR = %s\nPID_DIR = %s\n"
      "LOCAL_DATA_DIR = %s/whisper\nUSER =\nENABLE_TAGS = False\n"
      "MAX_CREATES_PER_MINUTE = inf\nWHISPER_SPARSE_CREATE = True\n"
      "CARBON_METRIC_INTERVAL = 0\nLOG_UPDATES = False\nLOG_CREATES = False\n"
      "LOG_CACHE_HITS = False\nLOG_CACHE_QUEUE_SORTS = False\n"
      "LINE_RECEIVER_INTERFACE = 127.0.0.1\nLINE_RECEIVER_PORT = %d\n"
      "PICKLE_RECEIVER_PORT = 0\n"
      "CACHE_QUERY_INTERFACE = 127.0.0.1\nCACHE_QUERY_PORT = %d\n",
      folder, folder, folder, folder, folder, line_port, cache_port);
  START("carbon-cache", "--nodaemon", "--config",
        scratch_write("graphite/carbon.conf", config), "start");
}

static void start_graphite_web(int port, int cache_port) {
  const char *folder = scratch_path("graphite");
  scratch_write("graphite/whisper/.keep", "");
  scratch_write("graphite/test_settings.py",
                test_format("SECRET_KEY = 'test'\nTIME_ZONE = 'UTC'\n"
                            "STORAGE_DIR = LOG_DIR = CONF_DIR = '%s'\n"
                            "CARBONLINK_HOSTS = ['127.0.0.1:%d']\n",
                            folder, cache_port));
  process_start((struct launch){
      .arguments = WORDS("/usr/bin/python3", "-B",
                         (TEST_SOURCE_DIR "/tests/stack/graphite_web.py"),
                         test_format("%d", port)),
      .environment = WORDS("GRAPHITE_SETTINGS_MODULE=test_settings",
                           test_format("PYTHONPATH=%s", folder))});
}

struct server server_start_graphite(const char *schemas) {
  struct server server = new_server("graphite/write_graphite.conf", "2003");
  int cache_port = loopback_port();
  start_carbon(server.input_port, cache_port, schemas);
  start_graphite_web(server.port, cache_port);
  loopback_await(server.input_port);
  loopback_await(server.port);
  return server;
}
