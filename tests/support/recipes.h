/* Designs from the built-in methods, for tests. The caller destroys them. */
#ifndef FLOE_TESTS_RECIPES_H
#define FLOE_TESTS_RECIPES_H

#include "code/design.h"

/* From a recipe such as "nr:128,64". A NULL precoder keeps the method's own. */
floe_design *design_by_recipe(const char *recipe, const char *precoder);

#endif
