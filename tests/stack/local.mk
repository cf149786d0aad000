check_PROGRAMS += \
	tests/stack/alerts_test \
	tests/stack/dashboard_command_test \
	tests/stack/dashboard_files_test \
	tests/stack/dashboard_past_test \
	tests/stack/plant_test \
	tests/stack/prometheus_test \
	tests/stack/retention_test \
	tests/stack/shipped_pages_test

tests_libtests_la_SOURCES += \
	tests/stack/centre.c tests/stack/centre.h \
	tests/stack/dashboards.c tests/stack/dashboards.h \
	tests/stack/database.c tests/stack/database.h \
	tests/stack/database_queries.c tests/stack/database_queries.h \
	tests/stack/example.c tests/stack/example.h \
	tests/stack/sample_page.c tests/stack/sample_page.h \
	tests/stack/servers.c tests/stack/servers.h \
	tests/stack/showroom.c tests/stack/showroom.h

EXTRA_DIST += \
	tests/stack/grafana.ts \
	tests/stack/grafana_schema \
	tests/stack/graphite_web.py \
	tests/stack/rules_days_test.yml \
	tests/stack/rules_test.yml \
	tests/stack/samples/graphite.json \
	tests/stack/samples/influxdb.json \
	tests/stack/samples/prometheus.json

# The figures of docs/plant.md.
EXTRA_PROGRAMS += tests/stack/sizing
CLEANFILES += tests/stack/sizing$(EXEEXT)
.PHONY: sizing
sizing: all
	$(MAKE) $(AM_MAKEFLAGS) tests/stack/sizing$(EXEEXT)
	tests/stack/sizing$(EXEEXT)

# Rewrites conf.d/grafana/dashboards and tests/stack/samples from the code.
.PHONY: update-dashboards
update-dashboards: tests/stack/dashboard_files_test$(EXEEXT)
	tests/stack/dashboard_files_test$(EXEEXT) --update
