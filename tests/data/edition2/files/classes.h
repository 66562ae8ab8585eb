/* Complementary codes from ccmsat, one a row. */
#ifndef CCM_CLASSES_H
#define CCM_CLASSES_H

#include <stdint.h>

#define CCM_CLASSES_COUNT 4
#define CCM_CLASSES_LENGTH 4
#define CCM_CLASSES_PHASES 4
/* An entry e stands for exp(2 pi i e / 4). */
/* exponents, p=4, codes in rows */
static const int8_t ccm_classes[4][4] = {
    {0, 0, 0, 2},
    {0, 0, 2, 0},
    {0, 1, 1, 0},
    {0, 1, 3, 2},
};

#define CCM_CLASSES_2_COUNT 4
#define CCM_CLASSES_2_LENGTH 4
#define CCM_CLASSES_2_PHASES 4
/* An entry e stands for exp(2 pi i e / 4). */
/* exponents, p=4, codes in rows */
static const int8_t ccm_classes_2[4][4] = {
    {0, 0, 1, 3},
    {0, 0, 3, 1},
    {0, 1, 1, 0},
    {0, 1, 3, 2},
};

#define CCM_CLASSES_3_COUNT 4
#define CCM_CLASSES_3_LENGTH 4
#define CCM_CLASSES_3_PHASES 4
/* An entry e stands for exp(2 pi i e / 4). */
/* exponents, p=4, codes in rows */
static const int8_t ccm_classes_3[4][4] = {
    {0, 0, 0, 2},
    {0, 0, 0, 2},
    {0, 0, 2, 0},
    {0, 0, 2, 0},
};

#define CCM_CLASSES_4_COUNT 4
#define CCM_CLASSES_4_LENGTH 4
#define CCM_CLASSES_4_PHASES 4
/* An entry e stands for exp(2 pi i e / 4). */
/* exponents, p=4, codes in rows */
static const int8_t ccm_classes_4[4][4] = {
    {0, 0, 0, 2},
    {0, 0, 2, 0},
    {0, 1, 0, 3},
    {0, 1, 2, 1},
};

#define CCM_CLASSES_5_COUNT 4
#define CCM_CLASSES_5_LENGTH 4
#define CCM_CLASSES_5_PHASES 4
/* An entry e stands for exp(2 pi i e / 4). */
/* exponents, p=4, codes in rows */
static const int8_t ccm_classes_5[4][4] = {
    {0, 0, 0, 2},
    {0, 0, 1, 3},
    {0, 0, 2, 0},
    {0, 0, 3, 1},
};

#define CCM_CLASSES_6_COUNT 4
#define CCM_CLASSES_6_LENGTH 4
#define CCM_CLASSES_6_PHASES 4
/* An entry e stands for exp(2 pi i e / 4). */
/* exponents, p=4, codes in rows */
static const int8_t ccm_classes_6[4][4] = {
    {0, 0, 1, 3},
    {0, 0, 1, 3},
    {0, 0, 3, 1},
    {0, 0, 3, 1},
};

#define CCM_CLASSES_7_COUNT 4
#define CCM_CLASSES_7_LENGTH 4
#define CCM_CLASSES_7_PHASES 4
/* An entry e stands for exp(2 pi i e / 4). */
/* exponents, p=4, codes in rows */
static const int8_t ccm_classes_7[4][4] = {
    {0, 0, 1, 0},
    {0, 0, 2, 1},
    {0, 0, 2, 3},
    {0, 2, 3, 2},
};

#define CCM_CLASSES_8_COUNT 4
#define CCM_CLASSES_8_LENGTH 4
#define CCM_CLASSES_8_PHASES 4
/* An entry e stands for exp(2 pi i e / 4). */
/* exponents, p=4, codes in rows */
static const int8_t ccm_classes_8[4][4] = {
    {0, 0, 0, 2},
    {0, 1, 0, 1},
    {0, 1, 0, 3},
    {0, 2, 2, 0},
};

#define CCM_CLASSES_9_COUNT 4
#define CCM_CLASSES_9_LENGTH 4
#define CCM_CLASSES_9_PHASES 4
/* An entry e stands for exp(2 pi i e / 4). */
/* exponents, p=4, codes in rows */
static const int8_t ccm_classes_9[4][4] = {
    {0, 0, 0, 1},
    {0, 0, 3, 2},
    {0, 1, 2, 0},
    {0, 2, 0, 3},
};

#define CCM_CLASSES_10_COUNT 4
#define CCM_CLASSES_10_LENGTH 4
#define CCM_CLASSES_10_PHASES 4
/* An entry e stands for exp(2 pi i e / 4). */
/* exponents, p=4, codes in rows */
static const int8_t ccm_classes_10[4][4] = {
    {0, 0, 0, 0},
    {0, 0, 2, 2},
    {0, 2, 1, 3},
    {0, 2, 3, 1},
};

#define CCM_CLASSES_11_COUNT 4
#define CCM_CLASSES_11_LENGTH 4
#define CCM_CLASSES_11_PHASES 4
/* An entry e stands for exp(2 pi i e / 4). */
/* exponents, p=4, codes in rows */
static const int8_t ccm_classes_11[4][4] = {
    {0, 0, 1, 1},
    {0, 0, 3, 3},
    {0, 2, 1, 3},
    {0, 2, 3, 1},
};

#define CCM_CLASSES_12_COUNT 4
#define CCM_CLASSES_12_LENGTH 4
#define CCM_CLASSES_12_PHASES 4
/* An entry e stands for exp(2 pi i e / 4). */
/* exponents, p=4, codes in rows */
static const int8_t ccm_classes_12[4][4] = {
    {0, 0, 0, 2},
    {0, 0, 0, 2},
    {0, 1, 3, 0},
    {0, 3, 1, 0},
};

#define CCM_CLASSES_13_COUNT 4
#define CCM_CLASSES_13_LENGTH 4
#define CCM_CLASSES_13_PHASES 4
/* An entry e stands for exp(2 pi i e / 4). */
/* exponents, p=4, codes in rows */
static const int8_t ccm_classes_13[4][4] = {
    {0, 0, 2, 2},
    {0, 1, 0, 1},
    {0, 2, 2, 0},
    {0, 3, 0, 3},
};

#define CCM_CLASSES_14_COUNT 4
#define CCM_CLASSES_14_LENGTH 4
#define CCM_CLASSES_14_PHASES 4
/* An entry e stands for exp(2 pi i e / 4). */
/* exponents, p=4, codes in rows */
static const int8_t ccm_classes_14[4][4] = {
    {0, 0, 1, 1},
    {0, 1, 3, 0},
    {0, 2, 1, 3},
    {0, 3, 3, 2},
};

#define CCM_CLASSES_15_COUNT 4
#define CCM_CLASSES_15_LENGTH 4
#define CCM_CLASSES_15_PHASES 4
/* An entry e stands for exp(2 pi i e / 4). */
/* exponents, p=4, codes in rows */
static const int8_t ccm_classes_15[4][4] = {
    {0, 0, 0, 2},
    {0, 0, 1, 0},
    {0, 2, 2, 0},
    {0, 2, 3, 2},
};

#define CCM_CLASSES_16_COUNT 4
#define CCM_CLASSES_16_LENGTH 4
#define CCM_CLASSES_16_PHASES 4
/* An entry e stands for exp(2 pi i e / 4). */
/* exponents, p=4, codes in rows */
static const int8_t ccm_classes_16[4][4] = {
    {0, 0, 0, 1},
    {0, 0, 3, 2},
    {0, 1, 3, 0},
    {0, 2, 1, 3},
};

#define CCM_CLASSES_17_COUNT 4
#define CCM_CLASSES_17_LENGTH 4
#define CCM_CLASSES_17_PHASES 4
/* An entry e stands for exp(2 pi i e / 4). */
/* exponents, p=4, codes in rows */
static const int8_t ccm_classes_17[4][4] = {
    {0, 0, 0, 1},
    {0, 1, 0, 3},
    {0, 2, 2, 0},
    {0, 2, 3, 2},
};

#define CCM_CLASSES_18_COUNT 4
#define CCM_CLASSES_18_LENGTH 4
#define CCM_CLASSES_18_PHASES 4
/* An entry e stands for exp(2 pi i e / 4). */
/* exponents, p=4, codes in rows */
static const int8_t ccm_classes_18[4][4] = {
    {0, 0, 0, 1},
    {0, 0, 2, 3},
    {0, 2, 0, 3},
    {0, 2, 2, 1},
};

#define CCM_CLASSES_19_COUNT 4
#define CCM_CLASSES_19_LENGTH 4
#define CCM_CLASSES_19_PHASES 4
/* An entry e stands for exp(2 pi i e / 4). */
/* exponents, p=4, codes in rows */
static const int8_t ccm_classes_19[4][4] = {
    {0, 0, 1, 0},
    {0, 0, 2, 3},
    {0, 1, 0, 2},
    {0, 2, 2, 1},
};

#define CCM_CLASSES_20_COUNT 4
#define CCM_CLASSES_20_LENGTH 4
#define CCM_CLASSES_20_PHASES 4
/* An entry e stands for exp(2 pi i e / 4). */
/* exponents, p=4, codes in rows */
static const int8_t ccm_classes_20[4][4] = {
    {0, 0, 0, 1},
    {0, 0, 2, 3},
    {0, 2, 1, 0},
    {0, 2, 3, 2},
};

#define CCM_CLASSES_21_COUNT 4
#define CCM_CLASSES_21_LENGTH 4
#define CCM_CLASSES_21_PHASES 4
/* An entry e stands for exp(2 pi i e / 4). */
/* exponents, p=4, codes in rows */
static const int8_t ccm_classes_21[4][4] = {
    {0, 0, 0, 0},
    {0, 0, 2, 2},
    {0, 2, 0, 2},
    {0, 2, 2, 0},
};

#define CCM_CLASSES_22_COUNT 4
#define CCM_CLASSES_22_LENGTH 4
#define CCM_CLASSES_22_PHASES 4
/* An entry e stands for exp(2 pi i e / 4). */
/* exponents, p=4, codes in rows */
static const int8_t ccm_classes_22[4][4] = {
    {0, 0, 0, 0},
    {0, 1, 2, 3},
    {0, 2, 0, 2},
    {0, 3, 2, 1},
};

#define CCM_CLASSES_23_COUNT 4
#define CCM_CLASSES_23_LENGTH 4
#define CCM_CLASSES_23_PHASES 4
/* An entry e stands for exp(2 pi i e / 4). */
/* exponents, p=4, codes in rows */
static const int8_t ccm_classes_23[4][4] = {
    {0, 0, 1, 0},
    {0, 0, 1, 3},
    {0, 1, 3, 2},
    {0, 2, 2, 1},
};

#define CCM_CLASSES_24_COUNT 4
#define CCM_CLASSES_24_LENGTH 4
#define CCM_CLASSES_24_PHASES 4
/* An entry e stands for exp(2 pi i e / 4). */
/* exponents, p=4, codes in rows */
static const int8_t ccm_classes_24[4][4] = {
    {0, 0, 0, 0},
    {0, 1, 3, 2},
    {0, 1, 3, 2},
    {0, 2, 2, 0},
};

#endif
