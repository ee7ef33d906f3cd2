#pragma once

#include "common/plugin/variables.h"
#include "common/wire/pricing.h"

/* Puts the question to the plugin's `price`. The caller frees the answer's variables. */
PricingAnswer plugin_price(PluginInstance *instance, const PricingQuestion *question);
