#include "field/gauss.h"

#include <gsl/gsl_integration.h>

/* GSL has these rules in fixed tables, so it allocates nothing for them. */
bg_rule bg_gauss_rule(size_t count) {
    bg_rule rule = {1, {0.5}, {1}};
    if (count < 2)
        return rule;
    gsl_integration_glfixed_table *table = gsl_integration_glfixed_table_alloc(count);
    rule.count = count;
    for (size_t i = 0; i < count; i++)
        gsl_integration_glfixed_point(0, 1, i, &rule.at[i], &rule.weight[i], table);
    gsl_integration_glfixed_table_free(table);
    return rule;
}
