/* Hands libFuzzer the target that UD_FUZZ_TARGET names. */
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const fuzz_target *target;
    if (!target) {
        const char *name = getenv("UD_FUZZ_TARGET");
        target = find_target(name ? name : "");
    }
    target->run((slice){data, size});
    return 0;
}
