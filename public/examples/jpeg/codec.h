#ifndef CODEC_H
#define CODEC_H

#define WIDTH 64
#define HEIGHT 48

void make_tables(void);
void transform(short block[64]);
void quantise(const short block[64], short levels[64]);

void encode_block(const short levels[64], int *last_dc);
extern unsigned char stream[];
extern int stream_bytes;

#endif
