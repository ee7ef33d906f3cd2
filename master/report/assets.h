/* The files of master/report/page/, and D3, which master/report/embed makes part of the library. */
#pragma once

extern const unsigned char page_style[], page_body[], page_scripts[];
extern const unsigned char page_d3[]; /* empty if configure did not find it */
