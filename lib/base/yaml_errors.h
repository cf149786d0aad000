/* libyaml's complaints, in words for the person who typed the file. */
#pragma once

#include "base/error.h"

#include <yaml.h>

/* The line, from 1, of a byte of the text. */
unsigned syntax_line_at(const char *text, size_t offset);

/* Sets the error for a parser that failed on `text`, and returns its line. */
unsigned syntax_explain(const yaml_parser_t *parser, const char *text,
                        struct error *error);
