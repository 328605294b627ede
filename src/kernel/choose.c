/* Picks the kernel that this processor can run. */
#include "kernel/kernel.h"

extern const bg_kernel bg_kernel_portable, bg_kernel_avx2;

const bg_kernel *bg_choose_kernel(bool portable) {
#ifdef __x86_64__
    if (!portable && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return &bg_kernel_avx2;
#else
    (void)portable;
#endif
    return &bg_kernel_portable;
}
