/* A small HTTP server on the loopback address. It has no thread: it answers when it is run, and never waits.
 * Only a request with the token, a loopback Host, no foreign Origin and a small body reaches the responder.
 */
#pragma once

#include "common/base/error.h"

typedef struct {
    bool is_post;
    const char *path;
    const char *body;
} Request;

typedef struct {
    unsigned status;
    const char *type;
    char *body; /* the server frees it */
} Response;

typedef Response Responder(void *context, const Request *request);
typedef struct Server Server;

/* Port 0 takes any that is free. */
Server *server_open(int port, Responder *responder, void *context, Error *error);
/* With the token. */
const char *server_address(const Server *server);
void server_run(Server *server);
void server_close(Server *server);
