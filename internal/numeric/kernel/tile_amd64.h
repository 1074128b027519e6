// The walk over a tile. R8 walks the slices' lengths, R9 their rows, R10 the
// column indices and R11 the values; R12 counts slices and CX steps.

#define LOAD_TILE(t) \
	MOVQ tile_steps(t), R8      \
	MOVQ (tile_steps+8)(t), R12 \
	MOVQ tile_rows(t), R9       \
	MOVQ tile_index(t), R10     \
	MOVQ tile_value(t), R11

#define NEXT_STEP(label) \
	ADDQ $16, R10 \
	ADDQ $64, R11 \
	DECL CX       \
	JNZ  label

#define NEXT_SLICE(label) \
	ADDQ $4, R8  \
	ADDQ $32, R9 \
	DECQ R12     \
	JNZ  label
