# All of conf.d, whatever it holds, is distributed and installed as examples.
examplesdir = $(docdir)/examples
list_examples = cd '$(srcdir)/conf.d' && \
	find . -type f ! -name local.mk ! -name '*~' | sort

EXTRA_DIST += conf.d

install-data-local: install-examples
uninstall-local: uninstall-examples

.PHONY: install-examples uninstall-examples
install-examples:
	($(list_examples)) | while read -r file; do \
	  from="$(srcdir)/conf.d/$$file" to="$(DESTDIR)$(examplesdir)/$$file"; \
	  $(MKDIR_P) "$${to%/*}" || exit; \
	  if test -x "$$from"; then $(INSTALL_SCRIPT) "$$from" "$$to"; \
	  else $(INSTALL_DATA) "$$from" "$$to"; fi || exit; \
	done

uninstall-examples:
	($(list_examples)) | while read -r file; do \
	  rm -f "$(DESTDIR)$(examplesdir)/$$file" || exit; \
	done
