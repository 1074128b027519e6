//go:build !purego

#include "textflag.h"
#include "go_asm.h"
#include "tile_amd64.h"

// The loops of tile.go.

// out = SI[AX], SI[BX], SI[DX], SI[R13].
#define LOAD4(out) \
	VBROADCASTSD (SI)(AX*8), out  \
	VBROADCASTSD (SI)(BX*8), Y1   \
	VBROADCASTSD (SI)(DX*8), Y2   \
	VBROADCASTSD (SI)(R13*8), Y3  \
	VBLENDPD     $2, Y1, out, out \
	VBLENDPD     $8, Y3, Y2, Y2   \
	VBLENDPD     $12, Y2, out, out

#define COLUMNS4(off) \
	MOVL    off(R10), BX      \
	MOVL    (off+4)(R10), R13 \
	MOVWLZX BX, AX            \
	SHRL    $16, BX           \
	MOVWLZX R13, DX           \
	SHRL    $16, R13

#define ROWS4(off) \
	MOVL off(R9), AX     \
	MOVL (off+4)(R9), BX \
	MOVL (off+8)(R9), DX \
	MOVL (off+12)(R9), R13

// Adds the lanes of Y0 to DI[AX], DI[BX], DI[DX], DI[R13], in that order,
// since the four may coincide.
#define ADD4 \
	VEXTRACTF128 $1, Y0, X2          \
	VUNPCKHPD    X0, X0, X1          \
	VUNPCKHPD    X2, X2, X3          \
	VADDSD       (DI)(AX*8), X0, X0  \
	VMOVSD       X0, (DI)(AX*8)      \
	VADDSD       (DI)(BX*8), X1, X1  \
	VMOVSD       X1, (DI)(BX*8)      \
	VADDSD       (DI)(DX*8), X2, X2  \
	VMOVSD       X2, (DI)(DX*8)      \
	VADDSD       (DI)(R13*8), X3, X3 \
	VMOVSD       X3, (DI)(R13*8)

// func gatherVector(t *tile, dst *float64, alpha float64, x *float64)
TEXT ·gatherVector(SB), NOSPLIT, $0-32
	MOVQ         t+0(FP), AX
	LOAD_TILE(AX)
	MOVQ         dst+8(FP), DI
	VBROADCASTSD alpha+16(FP), Y8
	MOVQ         x+24(FP), SI

slice:
	MOVL   (R8), CX
	VXORPD Y4, Y4, Y4
	VXORPD Y5, Y5, Y5
	PCALIGN $64

step:
	PREFETCHT0 8192(R11)
	COLUMNS4(0)
	LOAD4(Y0)
	VMULPD (R11), Y0, Y0
	VADDPD Y0, Y4, Y4
	COLUMNS4(8)
	LOAD4(Y0)
	VMULPD 32(R11), Y0, Y0
	VADDPD Y0, Y5, Y5
	NEXT_STEP(step)

	ROWS4(0)
	VMULPD Y4, Y8, Y0
	ADD4
	ROWS4(16)
	VMULPD Y5, Y8, Y0
	ADD4
	NEXT_SLICE(slice)
	VZEROUPPER
	RET

// func scatterVector(t *tile, dst, w *float64)
TEXT ·scatterVector(SB), NOSPLIT, $0-24
	MOVQ t+0(FP), AX
	LOAD_TILE(AX)
	MOVQ dst+8(FP), DI
	MOVQ w+16(FP), SI

slice:
	MOVL (R8), CX
	ROWS4(0)
	LOAD4(Y4)
	ROWS4(16)
	LOAD4(Y5)
	PCALIGN $64

step:
	COLUMNS4(0)
	VMULPD (R11), Y4, Y0
	ADD4
	COLUMNS4(8)
	VMULPD 32(R11), Y5, Y0
	ADD4
	NEXT_STEP(step)

	NEXT_SLICE(slice)
	VZEROUPPER
	RET
