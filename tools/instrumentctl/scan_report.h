/* Printing what a scan has found. */
#pragma once

#include "tools/instrumentctl/scanner.h"

/* All finds, in the order of their addresses. */
bool scan_report_all(const struct scanner *scanner, enum format format,
                     struct error *error);
/* One find as a row of a table or of CSV; the first comes with the heading. */
bool scan_report_row(const struct scanner *scanner, int address,
                     enum format format, struct error *error);
/* One find as a sentence on standard error. */
void scan_report_aside(const struct scanner *scanner, int address);
