/* The length of a 5G polar code before rate matching (TS 38.212, 5.3.1). */
#ifndef FLOE_NR_MOTHER_LENGTH_H
#define FLOE_NR_MOTHER_LENGTH_H

/*
 * N for a block that carries `bits` bits, CRC included, in `sent_length` bits. It is at least 32
 * and at most 2^most_levels.
 */
int floe_nr_mother_length(int sent_length, int bits, int most_levels);

#endif
