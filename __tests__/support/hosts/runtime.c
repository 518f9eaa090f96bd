/* What loader.mjs does for a module, for a native program. A string is its place in `strings`. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static struct string { char *bytes; int length; } *strings;
static int count;
static char **arguments;

static int host_text(const char *bytes, int length) {
  char *copy = memcpy(calloc(length + 1, 1), bytes, length);
  strings = realloc(strings, (count + 1) * sizeof *strings);
  strings[count] = (struct string){copy, length};
  return count++;
}

static int host_digits(int number) {
  char digits[16];
  return host_text(digits, sprintf(digits, "%d", number));
}

static int host_join(int first, int second) {
  struct string start = strings[first], end = strings[second];
  char both[start.length + end.length + 1];
  memcpy(both, start.bytes, start.length);
  memcpy(both + start.length, end.bytes, end.length);
  return host_text(both, start.length + end.length);
}

static int host_arguments(void) {
  int all = host_text("", 0);
  for (char **each = arguments; *each; each++) {
    if (each > arguments) all = host_join(all, host_text("|", 1));
    all = host_join(all, host_text(*each, strlen(*each)));
  }
  return all;
}

static int read_all(FILE *file) {
  char chunk[4096];
  int all = host_text("", 0);
  for (int length; (length = fread(chunk, 1, sizeof chunk, file));) all = host_join(all, host_text(chunk, length));
  return all;
}

static int write_all(int text, FILE *file) {
  fwrite(strings[text].bytes, 1, strings[text].length, file);
  return fflush(file);
}

static int host_read_input(void) { return read_all(stdin); }
static int host_read_file(int name) { return read_all(fopen(strings[name].bytes, "rb")); }
static int host_write_file(int name, int content) { return write_all(content, fopen(strings[name].bytes, "wb")); }
static int host_write(int text, int stream) { return write_all(text, stream == 1 ? stdout : stderr); }
static int host_exit(int status) { exit(status); }
static int host_crash(void) { abort(); }
static int host_hang(void) { return pause(); }

void entry(void);

int main(int argc, char **argv) {
  arguments = argv + 1;
  entry();
  return 0;
}
