#include "support.h"

#include <stdio.h>

void fail(const char *what, const char *why)
{
    fprintf(stderr, "ultimadata-sample: %s%s%s\n", what, *why ? ": " : "", why);
    exit(1);
}

void must(ud_status status)
{
    if (status != UD_OK) {
        fail(ud_error_message(), "");
    }
}

void *allocate(int count, size_t size)
{
    void *memory = calloc((size_t)MAX(count, 1), size);
    if (!memory) {
        fail("out of memory", "");
    }
    return memory;
}

int dice(int a, int b, int c, int sides)
{
    uint32_t bits =
        (uint32_t)a * 0x9E3779B1U + (uint32_t)b * 0x7A3D95C7U + (uint32_t)c * 0x5BD2E69DU;
    bits = (bits ^ bits >> 15) * 0x2F6B49A5U;
    bits = (bits ^ bits >> 13) * 0x6D35C8B3U;
    return (int)((bits >> 16) * (uint32_t)sides >> 16);
}

int noise(int x, int y, int size)
{
    int sum = 0;
    for (int corner = 0; corner < 4; corner++) {
        const int right = corner % 2;
        const int down = corner / 2;
        const int hill = dice((x / size + right) * size % NOISE_PERIOD,
                              (y / size + down) * size % NOISE_PERIOD, size, 256);
        sum += hill * (right ? x % size : size - x % size) * (down ? y % size : size - y % size);
    }
    return sum / (size * size) - 128;
}

int square_root(int value)
{
    int root = 0;
    for (int bit = 1 << 14; bit; bit /= 2) {
        root += (root + bit) * (root + bit) <= value ? bit : 0;
    }
    return root;
}

int sine(int angle)
{
    static const int half_turn[] = {0, 98, 181, 237, 256, 237, 181, 98};
    return half_turn[angle % 8] * (angle % 16 < 8 ? 1 : -1);
}

int cosine(int angle)
{
    return sine(angle + 4);
}
