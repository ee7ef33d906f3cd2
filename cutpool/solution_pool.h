#pragma once

#include "common/transport/role.h"

extern const RoleType solution_pool_role;
