#include "base/yaml_errors.h"

#include "base/charset.h"

#include <ctype.h>
#include <string.h>

unsigned syntax_line_at(const char *text, size_t offset) {
  unsigned line = 1;
  for (size_t i = 0; i < offset && text[i]; i++)
    line += text[i] == '\n';
  return line;
}

static bool has_bare_placeholder(const char *line, size_t length) {
  bool quoted = false;
  for (size_t i = 1; i < length; i++) {
    quoted ^= line[i] == '"';
    if (!quoted && line[i] == '{' &&
        (isalnum((unsigned char)line[i - 1]) || line[i - 1] == '_'))
      return true;
  }
  return false;
}

/* YAML lets no plain value start with one of these. */
static bool has_bare_sign(const char *line, size_t length) {
  bool quoted = false, at_value = false;
  for (size_t i = 0; i < length && (quoted || line[i] != '#'); i++) {
    if (at_value && !quoted && strchr("%@`", line[i]))
      return true;
    quoted ^= line[i] == '"';
    at_value = strchr(":,[", line[i]) || (at_value && line[i] == ' ');
  }
  return false;
}

/* The likely cause on a line, counted from 0; or NULL. */
static const char *advise(const char *text, size_t line) {
  for (; line > 0 && *text; text++)
    line -= *text == '\n';
  size_t length = strcspn(text, "\n");
  if (memchr(text, '\t', strspn(text, " \t-")))
    return "a tab: YAML is indented with spaces";
  const char *advice = charset_odd_space(text, length);
  if (!advice)
    advice = charset_curly_quote(text, length);
  if (!advice && has_bare_placeholder(text, length))
    advice = "a text with { } in it needs quotes, as in \"relay{n}\"";
  if (!advice && has_bare_sign(text, length))
    advice =
        "a text that starts with %, @ or ` needs quotes, as in unit: \"%\"";
  return advice;
}

static unsigned explain_bytes(const yaml_parser_t *parser, const char *text,
                              struct error *error) {
  if (strstr(parser->problem, "control"))
    error_set(error, ERROR_INPUT, "a control character (0x%02X): delete it",
              (unsigned)parser->problem_value);
  else
    error_set(error, ERROR_INPUT,
              "a character that is not UTF-8, probably from a legacy code "
              "page such as Windows-1250: save the file as UTF-8");
  return syntax_line_at(text, parser->problem_offset);
}

unsigned syntax_explain(const yaml_parser_t *parser, const char *text,
                        struct error *error) {
  size_t line = parser->problem_mark.line;
  if (parser->error == YAML_MEMORY_ERROR || !parser->problem) {
    error_no_memory(error);
    return (unsigned)line + 1;
  }
  if (parser->error == YAML_READER_ERROR)
    return explain_bytes(parser, text, error);

  const char *advice = advise(text, line);
  if (!advice && parser->error == YAML_SCANNER_ERROR && parser->context) {
    advice = advise(text, parser->context_mark.line);
    line = advice ? parser->context_mark.line : line;
  }
  if (advice)
    error_set(error, ERROR_INPUT, "%s (%s)", advice, parser->problem);
  else if (parser->context)
    error_set(error, ERROR_INPUT, "not valid YAML: %s, %s from line %zu",
              parser->problem, parser->context, parser->context_mark.line + 1);
  else
    error_set(error, ERROR_INPUT, "not valid YAML: %s", parser->problem);
  return (unsigned)line + 1;
}
