#pragma once

#include "common/transport/role.h"

extern const RoleType pricer_role;
