# `make fuzz` runs each C file here as a libFuzzer target, against a copy of the
# library that clang builds with the sanitizers. What breaks a target is left in
# fuzz/ of the build folder; give that file to the target to see it again.
FUZZ_CC = clang
FUZZ_SECONDS = 20
FUZZ_FLAGS = -std=c11 -pthread -g -O1 -fsanitize=address,undefined \
	-fno-sanitize-recover=all

fuzz_sources = $(sort $(wildcard $(srcdir)/tests/fuzz/*.c))
FUZZ_TARGETS = $(basename $(notdir $(fuzz_sources)))
fuzz_library = $(lib_libinstrument_la_SOURCES) $(nodist_lib_libinstrument_la_SOURCES)
fuzz_objects = $(patsubst %.c,fuzz/%.fuzz.o,$(filter %.c,$(fuzz_library)))

EXTRA_DIST += \
	tests/fuzz/control.c \
	tests/fuzz/control.seeds \
	tests/fuzz/frames.txt \
	tests/fuzz/profile.c \
	tests/fuzz/profile.seeds \
	tests/fuzz/reply.c \
	tests/fuzz/seed

.SECONDARY: $(fuzz_objects)
fuzz/%.fuzz.o: %.c $(filter %.h,$(fuzz_library))
	$(AM_V_CC)$(MKDIR_P) $(@D) && $(FUZZ_CC) $(AM_CPPFLAGS) $(FUZZ_FLAGS) \
		-fsanitize=fuzzer-no-link -c -o $@ $<

fuzz/%_fuzzer: tests/fuzz/%.c $(fuzz_objects)
	$(AM_V_CCLD)$(FUZZ_CC) $(AM_CPPFLAGS) $(FUZZ_FLAGS) -fsanitize=fuzzer \
		-o $@ $^ $(lib_libinstrument_la_LIBADD)

.PHONY: fuzz clean-fuzz
fuzz: $(FUZZ_TARGETS:%=fuzz/%_fuzzer)
	@for target in $(FUZZ_TARGETS); do \
	  $(srcdir)/tests/fuzz/seed $$target fuzz/$$target.corpus || exit; \
	  fuzz/$${target}_fuzzer -max_total_time=$(FUZZ_SECONDS) -timeout=20 \
	    -artifact_prefix=fuzz/$$target- fuzz/$$target.corpus \
	    >fuzz/$$target.log 2>&1 || { tail -n 60 fuzz/$$target.log; exit 1; }; \
	  echo "$$target: $$(tail -n 1 fuzz/$$target.log)"; \
	done

clean-local: clean-fuzz
clean-fuzz:
	rm -rf fuzz
