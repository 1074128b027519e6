//go:build !purego

#include "textflag.h"

// The loops of dense.go. Strides arrive in entries and are turned into bytes.

// Adds a·(Y8, Y9) to (low, high).
#define ADD_ROW(a, low, high) \
	VBROADCASTSD a, Y10       \
	VMULPD Y8, Y10, Y11       \
	VMULPD Y9, Y10, Y12       \
	VADDPD Y11, low, low      \
	VADDPD Y12, high, high

// Adds (low, high) to the row of C at AX, moves AX a row down, and clears the two.
#define FLUSH_ROW(low, high) \
	VADDPD  (AX), low, low     \
	VADDPD  32(AX), high, high \
	VMOVUPD low, (AX)          \
	VMOVUPD high, 32(AX)       \
	VXORPD  low, low, low      \
	VXORPD  high, high, high   \
	ADDQ    R8, AX

#define CLEAR4(a, b, c, d) \
	VXORPD a, a, a \
	VXORPD b, b, b \
	VXORPD c, c, c \
	VXORPD d, d, d

// func blockProductVector(c *float64, cStride int, a *float64, down, across int, b *float64, bStride, depth, columns int)
TEXT ·blockProductVector(SB), NOSPLIT, $0-72
	MOVQ c+0(FP), DI
	MOVQ cStride+8(FP), R8
	MOVQ down+24(FP), R9
	MOVQ across+32(FP), R10
	MOVQ b+40(FP), SI
	MOVQ bStride+48(FP), R11
	MOVQ columns+64(FP), DX
	SHLQ $3, R8
	SHLQ $3, R9
	SHLQ $3, R10
	SHLQ $3, R11
	LEAQ (R9)(R9*2), R12
	CLEAR4(Y0, Y1, Y2, Y3)
	CLEAR4(Y4, Y5, Y6, Y7)

block:
	MOVQ a+16(FP), AX
	MOVQ SI, BX
	MOVQ depth+56(FP), CX
	PCALIGN $32

step:
	VMOVUPD (BX), Y8
	VMOVUPD 32(BX), Y9
	ADD_ROW((AX), Y0, Y1)
	ADD_ROW((AX)(R9*1), Y2, Y3)
	ADD_ROW((AX)(R9*2), Y4, Y5)
	ADD_ROW((AX)(R12*1), Y6, Y7)
	ADDQ R10, AX
	ADDQ R11, BX
	DECQ CX
	JNZ  step

	MOVQ DI, AX
	FLUSH_ROW(Y0, Y1)
	FLUSH_ROW(Y2, Y3)
	FLUSH_ROW(Y4, Y5)
	FLUSH_ROW(Y6, Y7)
	ADDQ $64, DI
	ADDQ $64, SI
	SUBQ $8, DX
	JGT  block
	VZEROUPPER
	RET

// Leaves the totals of Y0 to Y3 in the four lanes of Y0.
#define TOTALS \
	VHADDPD    Y1, Y0, Y0        \
	VHADDPD    Y3, Y2, Y2        \
	VPERM2F128 $0x21, Y2, Y0, Y1 \
	VBLENDPD   $12, Y2, Y0, Y0   \
	VADDPD     Y1, Y0, Y0

// Adds row∘Y8 to sum, and sets out = t·row.
#define BOTH(row, t, sum, out) \
	VMOVUPD (row)(AX*8), out \
	VMULPD  Y8, out, Y9      \
	VADDPD  Y9, sum, sum     \
	VMULPD  t, out, out

// func bothWaysVector(a *float64, stride int, t, y, x, dots *float64, n int)
TEXT ·bothWaysVector(SB), NOSPLIT, $0-56
	MOVQ a+0(FP), R8
	MOVQ stride+8(FP), AX
	LEAQ (R8)(AX*8), R9
	LEAQ (R9)(AX*8), R10
	LEAQ (R10)(AX*8), R11
	MOVQ t+16(FP), AX
	VBROADCASTSD (AX), Y4
	VBROADCASTSD 8(AX), Y5
	VBROADCASTSD 16(AX), Y6
	VBROADCASTSD 24(AX), Y7
	MOVQ y+24(FP), DI
	MOVQ x+32(FP), SI
	MOVQ n+48(FP), CX
	CLEAR4(Y0, Y1, Y2, Y3)
	XORQ AX, AX
	PCALIGN $32

loop:
	VMOVUPD (SI)(AX*8), Y8
	BOTH(R8, Y4, Y0, Y10)
	BOTH(R9, Y5, Y1, Y11)
	BOTH(R10, Y6, Y2, Y12)
	BOTH(R11, Y7, Y3, Y13)
	VADDPD  Y11, Y10, Y10
	VADDPD  Y13, Y12, Y12
	VADDPD  Y12, Y10, Y10
	VADDPD  (DI)(AX*8), Y10, Y10
	VMOVUPD Y10, (DI)(AX*8)
	ADDQ    $4, AX
	CMPQ    AX, CX
	JLT     loop

	TOTALS
	MOVQ    dots+40(FP), AX
	VMOVUPD Y0, (AX)
	VZEROUPPER
	RET

#define REFLECT(off, w, sum) \
	VMULPD  w, Y4, Y6   \
	VMOVUPD off(DI), Y7 \
	VSUBPD  Y6, Y7, Y7  \
	VMOVUPD Y7, off(DI) \
	VMULPD  Y7, Y5, Y7  \
	VADDPD  Y7, sum, sum

// func reflectVector(z *float64, w *[8]float64, v, u *float64, tau float64, n int)
TEXT ·reflectVector(SB), NOSPLIT, $0-48
	MOVQ    z+0(FP), DI
	MOVQ    w+8(FP), DX
	MOVQ    v+16(FP), R8
	MOVQ    u+24(FP), R9
	MOVQ    n+40(FP), CX
	VMOVUPD (DX), Y2
	VMOVUPD 32(DX), Y3
	VXORPD  Y0, Y0, Y0
	VXORPD  Y1, Y1, Y1
	XORQ    AX, AX
	PCALIGN $32

loop:
	VBROADCASTSD (R8)(AX*8), Y4
	VBROADCASTSD (R9)(AX*8), Y5
	REFLECT(0, Y2, Y0)
	REFLECT(32, Y3, Y1)
	ADDQ $64, DI
	INCQ AX
	CMPQ AX, CX
	JLT  loop

	VBROADCASTSD tau+32(FP), Y4
	VMULPD  Y4, Y0, Y0
	VMULPD  Y4, Y1, Y1
	VMOVUPD Y0, (DX)
	VMOVUPD Y1, 32(DX)
	VZEROUPPER
	RET

// Adds Y10 to sum, and Y10∘Y8 to slope.
#define ADD_TERM(sum, slope) \
	VADDPD Y10, sum, sum \
	VMULPD Y8, Y10, Y10  \
	VADDPD Y10, slope, slope

// func sumPolesVector(total *PoleSums, r, d, w *float64, origin, tau float64, n int)
TEXT ·sumPolesVector(SB), NOSPLIT, $0-56
	MOVQ r+8(FP), DI
	MOVQ d+16(FP), R8
	MOVQ w+24(FP), R9
	MOVQ n+48(FP), CX
	MOVQ $0x3ff0000000000000, AX // 1.0
	VMOVQ        AX, X6
	VBROADCASTSD X6, Y6
	VBROADCASTSD origin+32(FP), Y4
	VBROADCASTSD tau+40(FP), Y5
	VXORPD       Y7, Y7, Y7
	CLEAR4(Y0, Y1, Y2, Y3)
	XORQ AX, AX
	PCALIGN $32

loop:
	VMOVUPD (R8)(AX*8), Y8
	VSUBPD  Y4, Y8, Y8
	VSUBPD  Y5, Y8, Y8
	VDIVPD  Y8, Y6, Y8
	VMOVUPD Y8, (DI)(AX*8)
	VMULPD  (R9)(AX*8), Y8, Y9
	VMINPD  Y7, Y9, Y10
	ADD_TERM(Y0, Y2)
	VMAXPD  Y7, Y9, Y10
	ADD_TERM(Y1, Y3)
	ADDQ $4, AX
	CMPQ AX, CX
	JLT  loop

	TOTALS
	MOVQ    total+0(FP), AX
	VMOVUPD Y0, (AX)
	VZEROUPPER
	RET
