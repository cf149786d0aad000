/* A case for each of the twelve models, which finds its name in *state. */
#pragma once

#define MODEL_TEST(function, model)                                            \
  TEST_WITH(#function " " model, function, model)
#define MODEL_TESTS(function)                                                  \
  MODEL_TEST(function, "ht40a"), MODEL_TEST(function, "ht40b"),                \
      MODEL_TEST(function, "ht40t"), MODEL_TEST(function, "htceramic"),        \
      MODEL_TEST(function, "ecograph-t"), MODEL_TEST(function, "il-rg-1"),     \
      MODEL_TEST(function, "apoelmos-panelmeter"),                             \
      MODEL_TEST(function, "apoelmos-counter"),                                \
      MODEL_TEST(function, "apoelmos-integrator"),                             \
      MODEL_TEST(function, "apoelmos-ap21"),                                   \
      MODEL_TEST(function, "apoelmos-ap21-program"),                           \
      MODEL_TEST(function, "apoelmos-ap21-equitherm")
