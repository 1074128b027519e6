//go:build !purego

#include "textflag.h"
#include "go_asm.h"
#include "tile_amd64.h"

// The loops of wide.go. A wide entry is two registers, and 64 bytes.

// Adds the product of the step's nonzero i with its entry of x to (low, high).
#define GATHER(i, low, high) \
	MOVWLZX      (2*i)(R10), AX        \
	VBROADCASTSD (8*i)(R11), Y8        \
	SHLL         $6, AX                \
	VMULPD       (SI)(AX*1), Y8, Y9    \
	VMULPD       32(SI)(AX*1), Y8, Y10 \
	VADDPD       Y9, low, low          \
	VADDPD       Y10, high, high

// Adds α∘(low, high) to dst at the slice's row i.
#define FINISH(i, low, high) \
	MOVL    (4*i)(R9), AX            \
	SHLQ    $6, AX                   \
	VMULPD  Y12, low, low            \
	VMULPD  Y13, high, high          \
	VADDPD  (DI)(AX*1), low, low     \
	VADDPD  32(DI)(AX*1), high, high \
	VMOVUPD low, (DI)(AX*1)          \
	VMOVUPD high, 32(DI)(AX*1)

#define FETCH_ROW(i) \
	MOVL       (4*i)(R9), AX \
	SHLQ       $6, AX        \
	PREFETCHT0 (DI)(AX*1)

// The registers hold the sums of four rows, so a slice is walked twice, from rows
// i = 0 and i = 4. The rows' entries of dst are fetched meanwhile.
#define HALF_SLICE(i, step, prefetch) \
	MOVL   (R8), CX       \
	FETCH_ROW((i+0))      \
	FETCH_ROW((i+1))      \
	FETCH_ROW((i+2))      \
	FETCH_ROW((i+3))      \
	VXORPD Y0, Y0, Y0     \
	VXORPD Y1, Y1, Y1     \
	VXORPD Y2, Y2, Y2     \
	VXORPD Y3, Y3, Y3     \
	VXORPD Y4, Y4, Y4     \
	VXORPD Y5, Y5, Y5     \
	VXORPD Y6, Y6, Y6     \
	VXORPD Y7, Y7, Y7     \
	PCALIGN $32           \
step:                     \
	PREFETCHT0 prefetch   \
	GATHER((i+0), Y0, Y1) \
	GATHER((i+1), Y2, Y3) \
	GATHER((i+2), Y4, Y5) \
	GATHER((i+3), Y6, Y7) \
	NEXT_STEP(step)       \
	FINISH((i+0), Y0, Y1) \
	FINISH((i+1), Y2, Y3) \
	FINISH((i+2), Y4, Y5) \
	FINISH((i+3), Y6, Y7)

// func gatherWideVector(t *tile, dst, alpha, x *wideEntry)
TEXT ·gatherWideVector(SB), NOSPLIT, $0-32
	MOVQ    t+0(FP), AX
	LOAD_TILE(AX)
	MOVQ    dst+8(FP), DI
	MOVQ    alpha+16(FP), AX
	VMOVUPD (AX), Y12
	VMOVUPD 32(AX), Y13
	MOVQ    x+24(FP), SI

slice:
	MOVQ R10, BX
	MOVQ R11, DX
	HALF_SLICE(0, first, 512(R10))
	MOVQ BX, R10
	MOVQ DX, R11
	HALF_SLICE(4, second, 2048(R11))
	NEXT_SLICE(slice)
	VZEROUPPER
	RET

// Adds the product of the step's nonzero i with its row's entry of w to dst.
#define SCATTER(i) \
	MOVL         (4*i)(R9), BX        \
	MOVWLZX      (2*i)(R10), AX       \
	VBROADCASTSD (8*i)(R11), Y2       \
	SHLQ         $6, BX               \
	SHLL         $6, AX               \
	VMULPD       (SI)(BX*1), Y2, Y0   \
	VMULPD       32(SI)(BX*1), Y2, Y1 \
	VADDPD       (DI)(AX*1), Y0, Y0   \
	VADDPD       32(DI)(AX*1), Y1, Y1 \
	VMOVUPD      Y0, (DI)(AX*1)       \
	VMOVUPD      Y1, 32(DI)(AX*1)

// func scatterWideVector(t *tile, dst, w *wideEntry)
TEXT ·scatterWideVector(SB), NOSPLIT, $0-24
	MOVQ t+0(FP), AX
	LOAD_TILE(AX)
	MOVQ dst+8(FP), DI
	MOVQ w+16(FP), SI

slice:
	MOVL (R8), CX
	PCALIGN $32

step:
	PREFETCHT0 2048(R11)
	SCATTER(0)
	SCATTER(1)
	SCATTER(2)
	SCATTER(3)
	SCATTER(4)
	SCATTER(5)
	SCATTER(6)
	SCATTER(7)
	NEXT_STEP(step)

	NEXT_SLICE(slice)
	VZEROUPPER
	RET

// Loads the addresses of the eight vectors, from their slice headers at AX.
#define LOAD_VECTORS \
	MOVQ (AX), R8     \
	MOVQ 24(AX), R9   \
	MOVQ 48(AX), R10  \
	MOVQ 72(AX), R11  \
	MOVQ 96(AX), R12  \
	MOVQ 120(AX), R13 \
	MOVQ 144(AX), BX  \
	MOVQ 168(AX), DX  \
	XORQ AX, AX

// Stores the transpose of the 4×4 block with rows a to d in the rows e to h.
#define TRANSPOSE(a, b, c, d, e, f, g, h) \
	VMOVUPD    a, Y0             \
	VMOVUPD    b, Y1             \
	VMOVUPD    c, Y2             \
	VMOVUPD    d, Y3             \
	VUNPCKLPD  Y1, Y0, Y4        \
	VUNPCKHPD  Y1, Y0, Y5        \
	VUNPCKLPD  Y3, Y2, Y6        \
	VUNPCKHPD  Y3, Y2, Y7        \
	VINSERTF128 $1, X6, Y4, Y0   \
	VINSERTF128 $1, X7, Y5, Y1   \
	VPERM2F128 $0x31, Y6, Y4, Y2 \
	VPERM2F128 $0x31, Y7, Y5, Y3 \
	VMOVUPD    Y0, e             \
	VMOVUPD    Y1, f             \
	VMOVUPD    Y2, g             \
	VMOVUPD    Y3, h

// A turn takes whole cache lines of four vectors at a time. Large vectors all start on a
// page, so the lines of eight would evict one another.
#define NEXT_BLOCK(label) \
	ADDQ $512, DI \
	ADDQ $8, AX   \
	CMPQ AX, CX   \
	JLT  label

// func interleaveVector(wide *wideEntry, vectors *[8][]float64, n int)
TEXT ·interleaveVector(SB), NOSPLIT, $0-24
	MOVQ wide+0(FP), DI
	MOVQ vectors+8(FP), AX
	MOVQ n+16(FP), CX
	LOAD_VECTORS

loop:
	TRANSPOSE((R8)(AX*8), (R9)(AX*8), (R10)(AX*8), (R11)(AX*8), (DI), 64(DI), 128(DI), 192(DI))
	TRANSPOSE(32(R8)(AX*8), 32(R9)(AX*8), 32(R10)(AX*8), 32(R11)(AX*8), 256(DI), 320(DI), 384(DI), 448(DI))
	TRANSPOSE((R12)(AX*8), (R13)(AX*8), (BX)(AX*8), (DX)(AX*8), 32(DI), 96(DI), 160(DI), 224(DI))
	TRANSPOSE(32(R12)(AX*8), 32(R13)(AX*8), 32(BX)(AX*8), 32(DX)(AX*8), 288(DI), 352(DI), 416(DI), 480(DI))
	NEXT_BLOCK(loop)
	VZEROUPPER
	RET

// func separateVector(wide *wideEntry, vectors *[8][]float64, n int)
TEXT ·separateVector(SB), NOSPLIT, $0-24
	MOVQ wide+0(FP), DI
	MOVQ vectors+8(FP), AX
	MOVQ n+16(FP), CX
	LOAD_VECTORS

loop:
	TRANSPOSE((DI), 64(DI), 128(DI), 192(DI), (R8)(AX*8), (R9)(AX*8), (R10)(AX*8), (R11)(AX*8))
	TRANSPOSE(256(DI), 320(DI), 384(DI), 448(DI), 32(R8)(AX*8), 32(R9)(AX*8), 32(R10)(AX*8), 32(R11)(AX*8))
	TRANSPOSE(32(DI), 96(DI), 160(DI), 224(DI), (R12)(AX*8), (R13)(AX*8), (BX)(AX*8), (DX)(AX*8))
	TRANSPOSE(288(DI), 352(DI), 416(DI), 480(DI), 32(R12)(AX*8), 32(R13)(AX*8), 32(BX)(AX*8), 32(DX)(AX*8))
	NEXT_BLOCK(loop)
	VZEROUPPER
	RET
