//go:build !purego

#include "textflag.h"
#include "go_asm.h"

// The loops of face.go, four entries a turn. AX is the index, CX the length, R8 to R11
// the face, and Y14 zero.

#define EQUAL $0
#define LESS $1

#define LOAD_FACE(f) \
	MOVQ   Face_X(f), R8        \
	MOVQ   Face_Lower(f), R9    \
	MOVQ   Face_Upper(f), R10   \
	MOVQ   Face_Inverse(f), R11 \
	VXORPD Y14, Y14, Y14        \
	XORQ   AX, AX

// Loads x into Y0, and marks in Y8 and Y9 where it is at its lower and its upper bound.
#define AT_BOUNDS \
	VMOVUPD (R8)(AX*8), Y0            \
	VCMPPD  EQUAL, (R9)(AX*8), Y0, Y8 \
	VCMPPD  EQUAL, (R10)(AX*8), Y0, Y9

// Clears Y0 where Y1 holds at the lower bound, or Y2 at the upper.
#define CLEAR_BLOCKED \
	VANDPD  Y8, Y1, Y1 \
	VANDPD  Y9, Y2, Y2 \
	VORPD   Y2, Y1, Y1 \
	VANDNPD Y0, Y1, Y0

#define NEXT(label) \
	ADDQ $4, AX \
	CMPQ AX, CX \
	JLT  label

// func projectGradientVector(s *[4]quad, f *Face, e, gradient *float64, mu float64, center *float64, n int)
TEXT ·projectGradientVector(SB), NOSPLIT, $0-56
	MOVQ         f+8(FP), BX
	LOAD_FACE(BX)
	MOVQ         e+16(FP), DI
	MOVQ         gradient+24(FP), SI
	VBROADCASTSD mu+32(FP), Y10
	MOVQ         center+40(FP), DX
	MOVQ         n+48(FP), CX
	VXORPD       Y4, Y4, Y4
	VXORPD       Y5, Y5, Y5
	VXORPD       Y6, Y6, Y6
	VXORPD       Y7, Y7, Y7
	PCALIGN $64

loop:
	AT_BOUNDS
	VSUBPD  (DX)(AX*8), Y0, Y0
	VMULPD  Y10, Y0, Y0
	VADDPD  (SI)(AX*8), Y0, Y0
	VCMPPD  LESS, Y0, Y14, Y1
	VCMPPD  LESS, Y14, Y0, Y2
	CLEAR_BLOCKED
	VMULPD  (R11)(AX*8), Y0, Y1
	VMULPD  (DI)(AX*8), Y1, Y2
	VORPD   Y9, Y8, Y8
	VANDNPD Y2, Y8, Y2
	VADDPD  Y2, Y7, Y7
	VMOVUPD Y0, (DI)(AX*8)
	VMULPD  Y0, Y1, Y1
	VMULPD  Y0, Y0, Y0
	VADDPD  Y0, Y4, Y4
	VANDPD  Y1, Y8, Y2
	VANDNPD Y1, Y8, Y3
	VADDPD  Y2, Y5, Y5
	VADDPD  Y3, Y6, Y6
	NEXT(loop)

	MOVQ    s+0(FP), AX
	VMOVUPD Y4, (AX)
	VMOVUPD Y5, 32(AX)
	VMOVUPD Y6, 64(AX)
	VMOVUPD Y7, 96(AX)
	VZEROUPPER
	RET

// func directionVector(s *[2]quad, f *Face, p *float64, beta float64, e *float64, n int, release bool)
TEXT ·directionVector(SB), NOSPLIT, $0-49
	MOVQ         f+8(FP), BX
	LOAD_FACE(BX)
	MOVQ         p+16(FP), DI
	VBROADCASTSD beta+24(FP), Y10
	MOVQ         e+32(FP), SI
	MOVQ         n+40(FP), CX
	MOVBQZX      release+48(FP), BX
	DECQ         BX                 // all ones unless release is set
	VMOVQ        BX, X11
	VBROADCASTSD X11, Y11
	VXORPD       Y4, Y4, Y4
	VXORPD       Y5, Y5, Y5
	PCALIGN $64

loop:
	AT_BOUNDS
	VMOVUPD (SI)(AX*8), Y6
	VMULPD  (DI)(AX*8), Y10, Y0
	VMULPD  (R11)(AX*8), Y6, Y1
	VSUBPD  Y1, Y0, Y0
	VCMPPD  EQUAL, Y14, Y6, Y3
	VORPD   Y11, Y3, Y3
	VCMPPD  LESS, Y14, Y0, Y1
	VCMPPD  LESS, Y0, Y14, Y2
	VORPD   Y3, Y1, Y1
	VORPD   Y3, Y2, Y2
	CLEAR_BLOCKED
	VMOVUPD Y0, (DI)(AX*8)
	VMULPD  Y0, Y6, Y6
	VMULPD  Y0, Y0, Y0
	VADDPD  Y6, Y4, Y4
	VADDPD  Y0, Y5, Y5
	NEXT(loop)

	MOVQ    s+0(FP), AX
	VMOVUPD Y4, (AX)
	VMOVUPD Y5, 32(AX)
	VZEROUPPER
	RET

// func faceStepVector(outside *int32, f *Face, dst *float64, alpha float64, p *float64, n int) (found int)
TEXT ·faceStepVector(SB), NOSPLIT, $0-56
	MOVQ         outside+0(FP), R12
	MOVQ         f+8(FP), BX
	LOAD_FACE(BX)
	MOVQ         dst+16(FP), DI
	VBROADCASTSD alpha+24(FP), Y10
	MOVQ         p+32(FP), SI
	MOVQ         n+40(FP), CX
	XORQ         R13, R13
	PCALIGN $64

loop:
	VMULPD    (SI)(AX*8), Y10, Y0
	VADDPD    (R8)(AX*8), Y0, Y0
	VMOVUPD   Y0, (DI)(AX*8)
	VMOVUPD   (R10)(AX*8), Y2
	VCMPPD    LESS, (R9)(AX*8), Y0, Y1
	VCMPPD    LESS, Y0, Y2, Y2
	VORPD     Y2, Y1, Y1
	VMOVMSKPD Y1, BX
	TESTL     BX, BX
	JNZ       note

noted:
	NEXT(loop)
	MOVQ R13, found+48(FP)
	VZEROUPPER
	RET

	// Appends the index of each bit of BX.
note:
	BSFL BX, DX
	ADDL AX, DX
	MOVL DX, (R12)(R13*4)
	INCQ R13
	LEAL -1(BX), DX
	ANDL DX, BX
	JNZ  note
	JMP  noted
