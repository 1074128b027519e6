//go:build !purego

#include "textflag.h"
#include "go_asm.h"

// The loops of vector.go and bounds.go, eight entries a turn. AX is the index,
// CX the length, and R12, R13 and DX the bounds and the masked index.

#define LOAD_MIX(m, a, b, x, y) \
	VBROADCASTSD Mix_A(m), a \
	VBROADCASTSD Mix_B(m), b \
	MOVQ         Mix_X(m), x \
	MOVQ         Mix_Y(m), y

// out = a·x + b·y; clobbers Y3.
#define MIX(off, a, b, x, y, out) \
	VMULPD off(x)(AX*8), a, out \
	VMULPD off(y)(AX*8), b, Y3  \
	VADDPD Y3, out, out

#define LOAD_BOUNDS(b) \
	MOVQ Bounds_lower(b), R12 \
	MOVQ Bounds_upper(b), R13 \
	MOVQ Bounds_mask(b), BX

#define MASK_INDEX \
	MOVQ AX, DX \
	ANDQ BX, DX

// The operand order lets a NaN in v through, as Clip does.
#define CLIP(off, v) \
	VMOVUPD off(R12)(DX*8), Y2 \
	VMOVUPD off(R13)(DX*8), Y3 \
	VMAXPD  v, Y2, v           \
	VMINPD  v, Y3, v

#define NEXT(label) \
	ADDQ $8, AX \
	CMPQ AX, CX \
	JLT  label

#define STORE(off) \
	MIX(off, Y8, Y9, R8, R9, Y0) \
	VMOVUPD Y0, off(DI)(AX*8)

// func storeVector(dst *float64, m *Mix, n int)
TEXT ·storeVector(SB), NOSPLIT, $0-24
	MOVQ dst+0(FP), DI
	MOVQ m+8(FP), AX
	LOAD_MIX(AX, Y8, Y9, R8, R9)
	MOVQ n+16(FP), CX
	XORQ AX, AX
	PCALIGN $64

loop:
	STORE(0)
	STORE(32)
	NEXT(loop)
	VZEROUPPER
	RET

#define TRAIL(off) \
	VMOVUPD off(R8)(AX*8), Y0     \
	VSUBPD  off(R9)(AX*8), Y0, Y0 \
	VADDPD  off(DI)(AX*8), Y0, Y0 \
	VMULPD  Y0, Y8, Y0            \
	VMOVUPD Y0, off(DI)(AX*8)

// func trailVector(d *float64, a float64, from, to *float64, n int)
TEXT ·trailVector(SB), NOSPLIT, $0-40
	MOVQ         d+0(FP), DI
	VBROADCASTSD a+8(FP), Y8
	MOVQ         from+16(FP), R8
	MOVQ         to+24(FP), R9
	MOVQ         n+32(FP), CX
	XORQ         AX, AX
	PCALIGN $64

loop:
	TRAIL(0)
	TRAIL(32)
	NEXT(loop)
	VZEROUPPER
	RET

#define DOT(off, sum) \
	VMOVUPD off(R8)(AX*8), Y0     \
	VMULPD  off(R9)(AX*8), Y0, Y0 \
	VADDPD  Y0, sum, sum

// func dotVector(s *sums, x, y *float64, n int)
TEXT ·dotVector(SB), NOSPLIT, $0-32
	MOVQ   s+0(FP), DI
	MOVQ   x+8(FP), R8
	MOVQ   y+16(FP), R9
	MOVQ   n+24(FP), CX
	VXORPD Y4, Y4, Y4
	VXORPD Y5, Y5, Y5
	XORQ   AX, AX
	PCALIGN $64

loop:
	DOT(0, Y4)
	DOT(32, Y5)
	NEXT(loop)
	VMOVUPD Y4, (DI)
	VMOVUPD Y5, 32(DI)
	VZEROUPPER
	RET

#define DOT_DIFFERENCES(off, sum) \
	VMULPD  off(R9)(AX*8), Y8, Y1  \
	VMOVUPD off(R8)(AX*8), Y0      \
	VSUBPD  Y1, Y0, Y0             \
	VMOVUPD off(R10)(AX*8), Y1     \
	VSUBPD  off(R11)(AX*8), Y1, Y1 \
	VMULPD  Y1, Y0, Y0             \
	VADDPD  Y0, sum, sum

// func dotDifferencesVector(s *sums, x, y *float64, t float64, a, b *float64, n int)
TEXT ·dotDifferencesVector(SB), NOSPLIT, $0-56
	MOVQ         s+0(FP), DI
	MOVQ         x+8(FP), R8
	MOVQ         y+16(FP), R9
	VBROADCASTSD t+24(FP), Y8
	MOVQ         a+32(FP), R10
	MOVQ         b+40(FP), R11
	MOVQ         n+48(FP), CX
	VXORPD       Y4, Y4, Y4
	VXORPD       Y5, Y5, Y5
	XORQ         AX, AX
	PCALIGN $64

loop:
	DOT_DIFFERENCES(0, Y4)
	DOT_DIFFERENCES(32, Y5)
	NEXT(loop)
	VMOVUPD Y4, (DI)
	VMOVUPD Y5, 32(DI)
	VZEROUPPER
	RET

// Predicate 4 is "not equal".
#define SQUARED_WHERE(off, sum) \
	VCMPPD $4, off(R9)(AX*8), Y8, Y0 \
	VANDPD off(R8)(AX*8), Y0, Y0     \
	VMULPD Y0, Y0, Y0                \
	VADDPD Y0, sum, sum

// func squaredWhereVector(s *sums, v, w *float64, n int)
TEXT ·squaredWhereVector(SB), NOSPLIT, $0-32
	MOVQ   s+0(FP), DI
	MOVQ   v+8(FP), R8
	MOVQ   w+16(FP), R9
	MOVQ   n+24(FP), CX
	VXORPD Y4, Y4, Y4
	VXORPD Y5, Y5, Y5
	VXORPD Y8, Y8, Y8
	XORQ   AX, AX
	PCALIGN $64

loop:
	SQUARED_WHERE(0, Y4)
	SQUARED_WHERE(32, Y5)
	NEXT(loop)
	VMOVUPD Y4, (DI)
	VMOVUPD Y5, 32(DI)
	VZEROUPPER
	RET

// func clearNegativeVector(v *float64, n int)
TEXT ·clearNegativeVector(SB), NOSPLIT, $0-16
	MOVQ   v+0(FP), DI
	MOVQ   n+8(FP), CX
	VXORPD Y8, Y8, Y8
	XORQ   AX, AX
	PCALIGN $64

loop:
	VMAXPD  (DI)(AX*8), Y8, Y0
	VMAXPD  32(DI)(AX*8), Y8, Y1
	VADDPD  Y8, Y0, Y0 // turns −0 into 0, as Go's max does
	VADDPD  Y8, Y1, Y1
	VMOVUPD Y0, (DI)(AX*8)
	VMOVUPD Y1, 32(DI)(AX*8)
	NEXT(loop)
	VZEROUPPER
	RET

#define PROJECT(off) \
	MIX(off, Y8, Y9, R8, R9, Y0)     \
	MIX(off, Y10, Y11, R10, R11, Y1) \
	VADDPD  Y1, Y0, Y0               \
	CLIP(off, Y0)                    \
	VMOVUPD Y0, off(DI)(AX*8)

// func projectVector(dst *float64, p, q *Mix, b *Bounds, n int)
TEXT ·projectVector(SB), NOSPLIT, $0-40
	MOVQ dst+0(FP), DI
	MOVQ p+8(FP), AX
	LOAD_MIX(AX, Y8, Y9, R8, R9)
	MOVQ q+16(FP), AX
	LOAD_MIX(AX, Y10, Y11, R10, R11)
	MOVQ b+24(FP), AX
	LOAD_BOUNDS(AX)
	MOVQ n+32(FP), CX
	XORQ AX, AX
	PCALIGN $64

loop:
	MASK_INDEX
	PROJECT(0)
	PROJECT(32)
	NEXT(loop)
	VZEROUPPER
	RET

#define STEP(off, squared, slope) \
	MIX(off, Y8, Y9, R8, R9, Y1)      \
	MIX(off, Y10, Y11, R10, R11, Y13) \
	VMULPD Y13, Y12, Y0               \
	VADDPD Y0, Y1, Y0                 \
	CLIP(off, Y0)                     \
	VSUBPD Y1, Y0, Y0                 \
	VMULPD Y0, Y13, Y13               \
	VMULPD Y0, Y0, Y0                 \
	VADDPD Y0, squared, squared       \
	VADDPD Y13, slope, slope

// Two reductions are kept in Y4 to Y7.
#define CLEAR_SUMS \
	VXORPD Y4, Y4, Y4 \
	VXORPD Y5, Y5, Y5 \
	VXORPD Y6, Y6, Y6 \
	VXORPD Y7, Y7, Y7

#define STORE_SUMS(s) \
	VMOVUPD Y4, (s)   \
	VMOVUPD Y5, 32(s) \
	VMOVUPD Y6, 64(s) \
	VMOVUPD Y7, 96(s)

// func stepVector(s *[2]sums, x *Mix, t float64, grad *Mix, b *Bounds, n int)
TEXT ·stepVector(SB), NOSPLIT, $0-48
	MOVQ         s+0(FP), DI
	MOVQ         x+8(FP), AX
	LOAD_MIX(AX, Y8, Y9, R8, R9)
	VBROADCASTSD t+16(FP), Y12
	MOVQ         grad+24(FP), AX
	LOAD_MIX(AX, Y10, Y11, R10, R11)
	MOVQ         b+32(FP), AX
	LOAD_BOUNDS(AX)
	MOVQ         n+40(FP), CX
	CLEAR_SUMS
	XORQ         AX, AX
	PCALIGN $64

loop:
	MASK_INDEX
	STEP(0, Y4, Y6)
	STEP(32, Y5, Y7)
	NEXT(loop)
	STORE_SUMS(DI)
	VZEROUPPER
	RET

#define AVERAGE(off, dot, minimum) \
	MIX(off, Y8, Y9, R8, R9, Y0)     \
	MIX(off, Y10, Y11, R10, R11, Y1) \
	VMULPD  Y0, Y1, Y1               \
	VADDPD  Y1, dot, dot             \
	VMULPD  off(DI)(AX*8), Y12, Y1   \
	VMULPD  Y0, Y13, Y0              \
	VADDPD  Y0, Y1, Y0               \
	VMOVUPD Y0, off(DI)(AX*8)        \
	VMULPD  off(R12)(DX*8), Y0, Y1   \
	VMULPD  off(R13)(DX*8), Y0, Y0   \
	VMINPD  Y0, Y1, Y0               \
	VADDPD  Y0, minimum, minimum

// func averageVector(s *[2]sums, u *float64, keep, theta float64, grad, y *Mix, b *Bounds, n int)
TEXT ·averageVector(SB), NOSPLIT, $0-64
	MOVQ         s+0(FP), SI
	MOVQ         u+8(FP), DI
	VBROADCASTSD keep+16(FP), Y12
	VBROADCASTSD theta+24(FP), Y13
	MOVQ         grad+32(FP), AX
	LOAD_MIX(AX, Y8, Y9, R8, R9)
	MOVQ         y+40(FP), AX
	LOAD_MIX(AX, Y10, Y11, R10, R11)
	MOVQ         b+48(FP), AX
	LOAD_BOUNDS(AX)
	MOVQ         n+56(FP), CX
	CLEAR_SUMS
	XORQ         AX, AX
	PCALIGN $64

loop:
	MASK_INDEX
	AVERAGE(0, Y4, Y6)
	AVERAGE(32, Y5, Y7)
	NEXT(loop)
	STORE_SUMS(SI)
	VZEROUPPER
	RET
