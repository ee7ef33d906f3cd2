#include "master/report/page.h"

#include <string.h>

#include "common/formats/formats.h"
#include "master/report/assets.h"

char *make_page(const char *data)
{
    const char *parts[] = {
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
        "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
        "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src "
        "'unsafe-inline'; "
        "script-src 'unsafe-inline'; img-src data:; connect-src ",
        data ? "'none'" : "'self'",
        "\">\n<link rel=\"icon\" href=\"data:,\">\n<title>Coppice</title>\n<style>\n",
        (const char *)page_style,
        "</style>\n</head>\n<body>\n",
        (const char *)page_body,
        "<script id=\"data\" type=\"application/json\">",
        data ? data : "null",
        "</script>\n<script>\n",
        (const char *)page_d3,
        "\n</script>\n<script>\n'use strict';\n",
        (const char *)page_scripts,
        "</script>\n</body>\n</html>\n",
    };
    Wire page = {0};
    for (int k = 0; k < COUNT_OF(parts); k++)
        wire_raw(&page, (char *)parts[k], strlen(parts[k]));
    wire_raw(&page, "", 1);
    return (char *)page.bytes.data;
}

static void print_text(FILE *file, const void *text)
{
    fputs(text, file);
}

bool write_page(const char *path, const char *data, Error *error)
{
    char *page = make_page(data);
    bool written = write_atomically(path, print_text, page, error);
    free(page);
    return written;
}
