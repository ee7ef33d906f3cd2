#include "master/live/server.h"

#include "common/base/memory.h"
#include "config.h"

#ifdef HAVE_MICROHTTPD

#include <arpa/inet.h>
#include <errno.h>
#include <microhttpd.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <sys/random.h>
#include <unistd.h>

enum {
    TOKEN_BYTES = 16,
    LARGEST_BODY = 64 << 10,
    CONNECTION_BYTES = 32 << 10, /* which also limits the address and the headers */
    MOST_CONNECTIONS = 64,
    SILENT_SECONDS = 20,
};

struct Server {
    struct MHD_Daemon *daemon;
    Responder *respond;
    void *context;
    char token[2 * TOKEN_BYTES + 1];
    char address[128];
};

typedef struct {
    size_t size;
    char text[]; /* of the length that was announced */
} Body;

static const char *header(struct MHD_Connection *connection, const char *name)
{
    return MHD_lookup_connection_value(connection, MHD_HEADER_KIND, name);
}

/* Any port will do, since a tunnel may have another. A name that merely resolves to this host will not. */
static bool is_loopback(const char *host)
{
    const char *names[] = {"127.0.0.1", "localhost", "[::1]"};
    for (int k = 0; host && k < COUNT_OF(names); k++) {
        if (strncasecmp(host, names[k], strlen(names[k])) != 0)
            continue;
        const char *port = host + strlen(names[k]);
        return !*port || (*port == ':' && !port[1 + strspn(port + 1, "0123456789")]);
    }
    return false;
}

static bool is_own_origin(const char *origin, const char *host)
{
    const char *scheme = "http://";
    return strncmp(origin, scheme, strlen(scheme)) == 0 && strcasecmp(origin + strlen(scheme), host) == 0;
}

/* Takes the same time wherever the two differ. */
static bool is_token(const Server *server, const char *given)
{
    if (!given || strlen(given) != strlen(server->token))
        return false;
    volatile int difference = 0;
    for (int k = 0; given[k]; k++)
        difference |= given[k] ^ server->token[k];
    return difference == 0;
}

static unsigned long long announced_length(struct MHD_Connection *connection)
{
    const char *length = header(connection, MHD_HTTP_HEADER_CONTENT_LENGTH);
    return length ? strtoull(length, NULL, 10) : 0;
}

typedef struct {
    unsigned status;
    const char *reason; /* NULL if the request is let in */
} Refusal;

static Refusal screen(const Server *server, struct MHD_Connection *connection, const char *method)
{
    const char *host = header(connection, MHD_HTTP_HEADER_HOST), *origin = header(connection, "Origin");
    if (!is_loopback(host))
        return (Refusal){403, "The Host must be 127.0.0.1 or localhost.\n"};
    if (origin && !is_own_origin(origin, host))
        return (Refusal){403, "Requests from other pages are refused.\n"};
    if (!is_token(server, MHD_lookup_connection_value(connection, MHD_GET_ARGUMENT_KIND, "token")))
        return (Refusal){403, "The token is missing or wrong. Use the whole address that Coppice printed.\n"};
    if (strcmp(method, "GET") != 0 && strcmp(method, "POST") != 0)
        return (Refusal){405, "Only GET and POST are served.\n"};
    if (header(connection, MHD_HTTP_HEADER_TRANSFER_ENCODING))
        return (Refusal){411, "A body needs a Content-Length.\n"};
    if (announced_length(connection) > LARGEST_BODY)
        return (Refusal){413, "A body may have 64 KB at most.\n"};
    return (Refusal){0};
}

static enum MHD_Result send_response(struct MHD_Connection *connection, Response answer,
                                     enum MHD_ResponseMemoryMode mode)
{
    struct MHD_Response *response = MHD_create_response_from_buffer(strlen(answer.body), answer.body, mode);
    if (!response)
        return MHD_NO;
    const char *headers[][2] = {{"Content-Type", answer.type},
                                {"Cache-Control", "no-store"},
                                {"X-Content-Type-Options", "nosniff"},
                                {"X-Frame-Options", "DENY"},
                                {"Referrer-Policy", "same-origin"}};
    for (int k = 0; k < COUNT_OF(headers); k++)
        MHD_add_response_header(response, headers[k][0], headers[k][1]);
    enum MHD_Result result = MHD_queue_response(connection, answer.status, response);
    MHD_destroy_response(response);
    return result;
}

typedef struct {
    Server *server;
    Request request;
    Response response;
} Exchange;

static void respond(void *context)
{
    Exchange *exchange = context;
    exchange->response = exchange->server->respond(exchange->server->context, &exchange->request);
}

/* Called once for the headers, once for each piece of the body, and once more at its end. */
static enum MHD_Result take_request(void *context, struct MHD_Connection *connection, const char *path,
                                    const char *method, const char *version, const char *piece,
                                    size_t *piece_size, void **state)
{
    (void)version;
    Body *body = *state;
    if (!body) {
        Refusal refusal = screen(context, connection, method);
        if (refusal.reason)
            return send_response(connection, (Response){refusal.status, "text/plain", (char *)refusal.reason},
                                 MHD_RESPMEM_PERSISTENT);
        *state = calloc(1, sizeof(Body) + announced_length(connection) + 1);
        return *state ? MHD_YES : MHD_NO;
    }
    if (*piece_size > 0) {
        if (body->size + *piece_size > announced_length(connection))
            return MHD_NO;
        memcpy(body->text + body->size, piece, *piece_size);
        body->size += *piece_size;
        *piece_size = 0;
        return MHD_YES;
    }
    /* A lack of memory must not unwind through the library, and costs only this request. */
    Exchange exchange = {context, {strcmp(method, "POST") == 0, path, body->text}, {0}};
    if (!memory_guard(respond, &exchange))
        return MHD_NO;
    enum MHD_Result result = send_response(connection, exchange.response, MHD_RESPMEM_MUST_COPY);
    free(exchange.response.body);
    return result;
}

static void end_request(void *context, struct MHD_Connection *connection, void **state,
                        enum MHD_RequestTerminationCode reason)
{
    (void)context, (void)connection, (void)reason;
    free(*state);
    *state = NULL;
}

/* Returns the socket and sets the port, or returns -1 with errno set. */
static int listen_on_loopback(int *port)
{
    struct sockaddr_in address = {AF_INET, htons((uint16_t)*port), {htonl(INADDR_LOOPBACK)}, {0}};
    socklen_t size = sizeof address;
    int listener = socket(AF_INET, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (listener < 0)
        return -1;
    if (setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int)) != 0 ||
        bind(listener, (struct sockaddr *)&address, size) != 0 || listen(listener, MOST_CONNECTIONS) != 0 ||
        getsockname(listener, (struct sockaddr *)&address, &size) != 0) {
        int cause = errno;
        close(listener);
        errno = cause;
        return -1;
    }
    *port = ntohs(address.sin_port);
    return listener;
}

static bool start(Server *server, int port, Error *error)
{
    unsigned char secret[TOKEN_BYTES];
    if (getentropy(secret, sizeof secret) != 0)
        return fail(error, ERROR_OTHER, "there is no randomness for the live view's token: %s",
                    strerror(errno));
    for (int k = 0; k < TOKEN_BYTES; k++)
        snprintf(server->token + 2 * k, 3, "%02x", secret[k]);
    int listener = listen_on_loopback(&port);
    if (listener < 0)
        return fail(error, ERROR_BAD_INPUT, "cannot serve on port %d: %s; port 0 takes any that is free",
                    port, strerror(errno));
    snprintf(server->address, sizeof server->address, "http://127.0.0.1:%d/?token=%s", port, server->token);
    server->daemon = MHD_start_daemon(
        MHD_USE_AUTO, 0, NULL, NULL, take_request, server, MHD_OPTION_LISTEN_SOCKET, listener,
        MHD_OPTION_NOTIFY_COMPLETED, end_request, NULL, MHD_OPTION_CONNECTION_LIMIT,
        (unsigned)MOST_CONNECTIONS, MHD_OPTION_CONNECTION_TIMEOUT, (unsigned)SILENT_SECONDS,
        MHD_OPTION_CONNECTION_MEMORY_LIMIT, (size_t)CONNECTION_BYTES, MHD_OPTION_END);
    return server->daemon || fail(error, ERROR_OTHER, "the live view's server does not start");
}

Server *server_open(int port, Responder *responder, void *context, Error *error)
{
    Server *server = NEW(Server, 1);
    *server = (Server){.respond = responder, .context = context};
    if (start(server, port, error))
        return server;
    free(server);
    return NULL;
}

const char *server_address(const Server *server)
{
    return server->address;
}

void server_run(Server *server)
{
    MHD_run(server->daemon);
}

void server_close(Server *server)
{
    MHD_stop_daemon(server->daemon);
    free(server);
}

#else

Server *server_open(int port, Responder *responder, void *context, Error *error)
{
    (void)port, (void)responder, (void)context;
    fail(error, ERROR_BAD_INPUT, "there is no live view, since Coppice was built without libmicrohttpd");
    return NULL;
}

const char *server_address(const Server *server)
{
    (void)server;
    return "";
}

void server_run(Server *server)
{
    (void)server;
}

void server_close(Server *server)
{
    (void)server;
}

#endif
