/* A programme's setpoint over time, drawn in characters. */
#pragma once

#include "tools/instrumentctl/firing/program_steps.h"

/* On standard output, within so many columns. The step that runs is solid, and
 * the others are shaded. Draws nothing for a programme that takes no time. */
void program_draw(const struct program *program, size_t width);
