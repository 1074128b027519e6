//go:build !purego

#include "textflag.h"
#include "go_asm.h"

// The loop of triple.split, with each operation in the order that it has there. DI points to four
// lanes of the batch, SI to the constants and DX to the table. CX counts the lanes that are left.

#define VX batch_x(DI)
#define VY batch_y(DI)
#define VZ batch_z(DI)
#define SIGN vectorConstants_sign(SI)
#define ONE vectorConstants_one(SI)
#define HALF vectorConstants_half(SI)
#define LESS $0x11
#define GREATER $0x1e

// Y0 = ρ, Y14 = |ρ| and Y1 = QuickExp(−|ρ|), with Y15 the sign bit.
#define DECAY \
	VMOVUPD    batch_rho(DI), Y0                     \
	VANDNPD    Y0, Y15, Y14                          \
	VORPD      Y0, Y15, Y1                           \
	VMULPD     vectorConstants_steps(SI), Y1, Y2     \
	VADDPD     vectorConstants_shift(SI), Y2, Y2     \
	VSUBPD     vectorConstants_shift(SI), Y2, Y3     \
	VMULPD     vectorConstants_ln2High(SI), Y3, Y4   \
	VSUBPD     Y4, Y1, Y1                            \
	VMULPD     vectorConstants_ln2Low(SI), Y3, Y4    \
	VSUBPD     Y4, Y1, Y1                            \
	VMULPD     Y1, Y1, Y3                            \
	VMULPD     vectorConstants_sixth(SI), Y1, Y4     \
	VADDPD     HALF, Y4, Y4                          \
	VMULPD     Y3, Y4, Y4                            \
	VMULPD     vectorConstants_term5(SI), Y1, Y5     \
	VADDPD     vectorConstants_term4(SI), Y5, Y5     \
	VMULPD     Y3, Y3, Y3                            \
	VMULPD     Y3, Y5, Y5                            \
	VADDPD     Y4, Y1, Y1                            \
	VADDPD     Y5, Y1, Y1                            \
	VPAND      vectorConstants_indexMask(SI), Y2, Y3 \
	VPCMPEQQ   Y4, Y4, Y4                            \
	VPXOR      Y5, Y5, Y5                            \
	VGATHERQPD Y4, (DX)(Y3*8), Y5                    \
	VPSRLQ     $7, Y2, Y2                            \
	VPSLLQ     $52, Y2, Y2                           \
	VPADDQ     Y2, Y5, Y5                            \
	VMULPD     Y5, Y1, Y1                            \
	VADDPD     Y5, Y1, Y1

// Y2 = a, Y3 = b, Y4 = q and Y5 = dq of triple.equation, and Y6 = q/2.
#define TERMS \
	VSUBPD ONE, Y0, Y4 \
	VMULPD VZ, Y4, Y2  \
	VADDPD VY, Y2, Y2  \
	VMULPD VY, Y0, Y5  \
	VMOVUPD VZ, Y3     \
	VSUBPD Y5, Y3, Y3  \
	VMULPD Y0, Y4, Y4  \
	VADDPD ONE, Y4, Y4 \
	VMULPD VX, Y4, Y4  \
	VADDPD Y0, Y0, Y5  \
	VSUBPD ONE, Y5, Y5 \
	VMULPD VX, Y5, Y5  \
	VMULPD HALF, Y4, Y6

// Y7, Y8 and Y9 are the value, the slope and the bend over the decay, for a negative ρ.
#define NEGATIVE \
	VMULPD Y1, Y2, Y10  \
	VMULPD VZ, Y1, Y11  \
	VSUBPD Y4, Y10, Y7  \
	VMULPD Y1, Y7, Y7   \
	VSUBPD Y3, Y7, Y7   \
	VADDPD Y10, Y10, Y8 \
	VADDPD Y11, Y8, Y8  \
	VSUBPD Y4, Y8, Y8   \
	VSUBPD Y5, Y8, Y8   \
	VMULPD Y1, Y8, Y8   \
	VADDPD VY, Y8, Y8   \
	VADDPD Y11, Y10, Y9 \
	VADDPD Y9, Y9, Y9   \
	VSUBPD Y6, Y9, Y9   \
	VSUBPD Y5, Y9, Y9   \
	VSUBPD VX, Y9, Y9

// The same for a positive ρ, which takes their place in those lanes.
#define POSITIVE \
	VMULPD    Y1, Y3, Y10     \
	VMULPD    VY, Y1, Y11     \
	VADDPD    Y10, Y4, Y12    \
	VMULPD    Y1, Y12, Y12    \
	VSUBPD    Y12, Y2, Y12    \
	VBLENDVPD Y0, Y7, Y12, Y7 \
	VSUBPD    Y5, Y4, Y12     \
	VADDPD    Y10, Y12, Y12   \
	VADDPD    Y10, Y12, Y12   \
	VADDPD    Y11, Y12, Y12   \
	VMULPD    Y1, Y12, Y12    \
	VADDPD    VZ, Y12, Y12    \
	VBLENDVPD Y0, Y8, Y12, Y8 \
	VSUBPD    Y6, Y5, Y12     \
	VSUBPD    VX, Y12, Y12    \
	VADDPD    Y11, Y10, Y10   \
	VADDPD    Y10, Y10, Y10   \
	VSUBPD    Y10, Y12, Y12   \
	VBLENDVPD Y0, Y9, Y12, Y9

// Y2 is Chebyshev's step. Y14 marks the lanes that may take it, and Y13 those where it is not the last.
#define STEP \
	VMULPD  Y1, Y9, Y9                                     \
	VMOVUPD ONE, Y3                                        \
	VDIVPD  Y8, Y3, Y3                                     \
	VMULPD  Y3, Y7, Y7                                     \
	VMULPD  Y3, Y9, Y9                                     \
	VMULPD  Y7, Y7, Y2                                     \
	VMULPD  Y9, Y2, Y2                                     \
	VADDPD  Y7, Y2, Y2                                     \
	VANDNPD Y7, Y15, Y7                                    \
	VCMPPD  LESS, vectorConstants_far(SI), Y14, Y14        \
	VCMPPD  LESS, HALF, Y7, Y3                             \
	VANDPD  Y3, Y14, Y14                                   \
	VCMPPD  GREATER, Y15, Y8, Y3                           \
	VANDPD  Y3, Y14, Y14                                   \
	VCMPPD  GREATER, vectorConstants_lastStep(SI), Y7, Y13

#define NEXT(label) \
	ADDQ $32, DI \
	SUBQ $4, CX  \
	JGT  label

// func improveVector(b *batch, c *vectorConstants, powers *[128]float64, n int)
TEXT ·improveVector(SB), NOSPLIT, $0-32
	MOVQ    b+0(FP), DI
	MOVQ    c+8(FP), SI
	MOVQ    powers+16(FP), DX
	MOVQ    n+24(FP), CX
	VMOVUPD SIGN, Y15

loop:
	DECAY
	TERMS
	NEGATIVE
	POSITIVE
	STEP
	VANDPD    Y13, Y14, Y14
	VSUBPD    Y2, Y0, Y2
	VBLENDVPD Y14, Y2, Y0, Y0
	VMOVUPD   Y0, batch_rho(DI)
	NEXT(loop)
	VZEROUPPER
	RET

// Y10 = ⟨(Y4, Y5, Y6), (x, y, z)⟩.
#define DOT(x, y, z) \
	VMULPD x, Y4, Y10    \
	VMULPD y, Y5, Y11    \
	VADDPD Y11, Y10, Y10 \
	VMULPD z, Y6, Y11    \
	VADDPD Y11, Y10, Y10

// func finishVector(b *batch, c *vectorConstants, powers *[128]float64, n int)
TEXT ·finishVector(SB), NOSPLIT, $0-32
	MOVQ    b+0(FP), DI
	MOVQ    c+8(FP), SI
	MOVQ    powers+16(FP), DX
	MOVQ    n+24(FP), CX
	VMOVUPD SIGN, Y15

loop:
	DECAY
	TERMS
	NEGATIVE
	POSITIVE
	STEP
	VANDNPD Y14, Y13, Y14

	// Y1 is the decay after the step, and Y2 the root.
	VANDPD Y0, Y15, Y3
	VXORPD Y2, Y3, Y3
	VMULPD Y3, Y3, Y4
	VMULPD HALF, Y4, Y4
	VADDPD Y4, Y3, Y3
	VMULPD Y1, Y3, Y3
	VADDPD Y3, Y1, Y1
	VSUBPD Y2, Y0, Y2

	// The primal ray. Y7 and Y8 are the decay in the positive and the negative lanes, and 1 in the others.
	VMOVUPD   ONE, Y3
	VBLENDVPD Y0, Y3, Y1, Y7
	VBLENDVPD Y0, Y1, Y3, Y8
	VMOVAPD   Y8, Y4
	VMOVAPD   Y7, Y5
	VMULPD    Y7, Y2, Y6
	DOT(VX, VY, VZ)
	VCMPPD    GREATER, Y15, Y10, Y10
	VANDPD    Y10, Y14, Y14

	// The dual ray, and the projection on it.
	VMOVAPD Y7, Y4
	VSUBPD  Y3, Y2, Y5
	VMULPD  Y8, Y5, Y5
	VXORPD  Y15, Y8, Y6
	DOT(VX, VY, VZ)
	VXORPD  Y15, Y10, Y9
	VCMPPD  GREATER, Y15, Y9, Y10
	VANDPD  Y10, Y14, Y14
	DOT(Y4, Y5, Y6)
	VDIVPD  Y10, Y9, Y9
	VMULPD  Y9, Y4, Y4
	VMULPD  Y9, Y5, Y5
	VMULPD  Y9, Y6, Y6
	VMOVUPD Y4, VX
	VMOVUPD Y5, VY
	VMOVUPD Y6, VZ

	VPCMPEQQ  Y3, Y3, Y3 // NaN
	VBLENDVPD Y14, Y2, Y3, Y2
	VMOVUPD   Y2, batch_rho(DI)
	NEXT(loop)
	VZEROUPPER
	RET
