/* Complementary codes from ccmsat, one a row. */
#ifndef CCM_WIDE_H
#define CCM_WIDE_H

#include <stdint.h>

#define CCM_WIDE_COUNT 6
#define CCM_WIDE_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide[6][2] = {
    {1, 1},
    {1, 1},
    {1, 1},
    {1, -1},
    {1, -1},
    {1, -1},
};

#define CCM_WIDE_2_COUNT 6
#define CCM_WIDE_2_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_2[6][2] = {
    {1, 1},
    {1, 1},
    {1, 1},
    {1, -1},
    {1, -1},
    {-1, 1},
};

#define CCM_WIDE_3_COUNT 6
#define CCM_WIDE_3_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_3[6][2] = {
    {1, 1},
    {1, 1},
    {1, 1},
    {1, -1},
    {-1, 1},
    {1, -1},
};

#define CCM_WIDE_4_COUNT 6
#define CCM_WIDE_4_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_4[6][2] = {
    {1, 1},
    {1, 1},
    {1, 1},
    {1, -1},
    {-1, 1},
    {-1, 1},
};

#define CCM_WIDE_5_COUNT 6
#define CCM_WIDE_5_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_5[6][2] = {
    {1, 1},
    {1, 1},
    {1, 1},
    {-1, 1},
    {1, -1},
    {1, -1},
};

#define CCM_WIDE_6_COUNT 6
#define CCM_WIDE_6_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_6[6][2] = {
    {1, 1},
    {1, 1},
    {1, 1},
    {-1, 1},
    {1, -1},
    {-1, 1},
};

#define CCM_WIDE_7_COUNT 6
#define CCM_WIDE_7_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_7[6][2] = {
    {1, 1},
    {1, 1},
    {1, 1},
    {-1, 1},
    {-1, 1},
    {1, -1},
};

#define CCM_WIDE_8_COUNT 6
#define CCM_WIDE_8_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_8[6][2] = {
    {1, 1},
    {1, 1},
    {1, 1},
    {-1, 1},
    {-1, 1},
    {-1, 1},
};

#define CCM_WIDE_9_COUNT 6
#define CCM_WIDE_9_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_9[6][2] = {
    {1, 1},
    {1, 1},
    {-1, -1},
    {1, -1},
    {1, -1},
    {1, -1},
};

#define CCM_WIDE_10_COUNT 6
#define CCM_WIDE_10_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_10[6][2] = {
    {1, 1},
    {1, 1},
    {-1, -1},
    {1, -1},
    {1, -1},
    {-1, 1},
};

#define CCM_WIDE_11_COUNT 6
#define CCM_WIDE_11_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_11[6][2] = {
    {1, 1},
    {1, 1},
    {-1, -1},
    {1, -1},
    {-1, 1},
    {1, -1},
};

#define CCM_WIDE_12_COUNT 6
#define CCM_WIDE_12_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_12[6][2] = {
    {1, 1},
    {1, 1},
    {-1, -1},
    {1, -1},
    {-1, 1},
    {-1, 1},
};

#define CCM_WIDE_13_COUNT 6
#define CCM_WIDE_13_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_13[6][2] = {
    {1, 1},
    {1, 1},
    {-1, -1},
    {-1, 1},
    {1, -1},
    {1, -1},
};

#define CCM_WIDE_14_COUNT 6
#define CCM_WIDE_14_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_14[6][2] = {
    {1, 1},
    {1, 1},
    {-1, -1},
    {-1, 1},
    {1, -1},
    {-1, 1},
};

#define CCM_WIDE_15_COUNT 6
#define CCM_WIDE_15_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_15[6][2] = {
    {1, 1},
    {1, 1},
    {-1, -1},
    {-1, 1},
    {-1, 1},
    {1, -1},
};

#define CCM_WIDE_16_COUNT 6
#define CCM_WIDE_16_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_16[6][2] = {
    {1, 1},
    {1, 1},
    {-1, -1},
    {-1, 1},
    {-1, 1},
    {-1, 1},
};

#define CCM_WIDE_17_COUNT 6
#define CCM_WIDE_17_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_17[6][2] = {
    {1, 1},
    {-1, -1},
    {1, 1},
    {1, -1},
    {1, -1},
    {1, -1},
};

#define CCM_WIDE_18_COUNT 6
#define CCM_WIDE_18_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_18[6][2] = {
    {1, 1},
    {-1, -1},
    {1, 1},
    {1, -1},
    {1, -1},
    {-1, 1},
};

#define CCM_WIDE_19_COUNT 6
#define CCM_WIDE_19_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_19[6][2] = {
    {1, 1},
    {-1, -1},
    {1, 1},
    {1, -1},
    {-1, 1},
    {1, -1},
};

#define CCM_WIDE_20_COUNT 6
#define CCM_WIDE_20_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_20[6][2] = {
    {1, 1},
    {-1, -1},
    {1, 1},
    {1, -1},
    {-1, 1},
    {-1, 1},
};

#define CCM_WIDE_21_COUNT 6
#define CCM_WIDE_21_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_21[6][2] = {
    {1, 1},
    {-1, -1},
    {1, 1},
    {-1, 1},
    {1, -1},
    {1, -1},
};

#define CCM_WIDE_22_COUNT 6
#define CCM_WIDE_22_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_22[6][2] = {
    {1, 1},
    {-1, -1},
    {1, 1},
    {-1, 1},
    {1, -1},
    {-1, 1},
};

#define CCM_WIDE_23_COUNT 6
#define CCM_WIDE_23_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_23[6][2] = {
    {1, 1},
    {-1, -1},
    {1, 1},
    {-1, 1},
    {-1, 1},
    {1, -1},
};

#define CCM_WIDE_24_COUNT 6
#define CCM_WIDE_24_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_24[6][2] = {
    {1, 1},
    {-1, -1},
    {1, 1},
    {-1, 1},
    {-1, 1},
    {-1, 1},
};

#define CCM_WIDE_25_COUNT 6
#define CCM_WIDE_25_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_25[6][2] = {
    {1, 1},
    {-1, -1},
    {-1, -1},
    {1, -1},
    {1, -1},
    {1, -1},
};

#define CCM_WIDE_26_COUNT 6
#define CCM_WIDE_26_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_26[6][2] = {
    {1, 1},
    {-1, -1},
    {-1, -1},
    {1, -1},
    {1, -1},
    {-1, 1},
};

#define CCM_WIDE_27_COUNT 6
#define CCM_WIDE_27_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_27[6][2] = {
    {1, 1},
    {-1, -1},
    {-1, -1},
    {1, -1},
    {-1, 1},
    {1, -1},
};

#define CCM_WIDE_28_COUNT 6
#define CCM_WIDE_28_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_28[6][2] = {
    {1, 1},
    {-1, -1},
    {-1, -1},
    {1, -1},
    {-1, 1},
    {-1, 1},
};

#define CCM_WIDE_29_COUNT 6
#define CCM_WIDE_29_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_29[6][2] = {
    {1, 1},
    {-1, -1},
    {-1, -1},
    {-1, 1},
    {1, -1},
    {1, -1},
};

#define CCM_WIDE_30_COUNT 6
#define CCM_WIDE_30_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_30[6][2] = {
    {1, 1},
    {-1, -1},
    {-1, -1},
    {-1, 1},
    {1, -1},
    {-1, 1},
};

#define CCM_WIDE_31_COUNT 6
#define CCM_WIDE_31_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_31[6][2] = {
    {1, 1},
    {-1, -1},
    {-1, -1},
    {-1, 1},
    {-1, 1},
    {1, -1},
};

#define CCM_WIDE_32_COUNT 6
#define CCM_WIDE_32_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_32[6][2] = {
    {1, 1},
    {-1, -1},
    {-1, -1},
    {-1, 1},
    {-1, 1},
    {-1, 1},
};

#define CCM_WIDE_33_COUNT 6
#define CCM_WIDE_33_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_33[6][2] = {
    {-1, -1},
    {1, 1},
    {1, 1},
    {1, -1},
    {1, -1},
    {1, -1},
};

#define CCM_WIDE_34_COUNT 6
#define CCM_WIDE_34_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_34[6][2] = {
    {-1, -1},
    {1, 1},
    {1, 1},
    {1, -1},
    {1, -1},
    {-1, 1},
};

#define CCM_WIDE_35_COUNT 6
#define CCM_WIDE_35_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_35[6][2] = {
    {-1, -1},
    {1, 1},
    {1, 1},
    {1, -1},
    {-1, 1},
    {1, -1},
};

#define CCM_WIDE_36_COUNT 6
#define CCM_WIDE_36_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_36[6][2] = {
    {-1, -1},
    {1, 1},
    {1, 1},
    {1, -1},
    {-1, 1},
    {-1, 1},
};

#define CCM_WIDE_37_COUNT 6
#define CCM_WIDE_37_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_37[6][2] = {
    {-1, -1},
    {1, 1},
    {1, 1},
    {-1, 1},
    {1, -1},
    {1, -1},
};

#define CCM_WIDE_38_COUNT 6
#define CCM_WIDE_38_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_38[6][2] = {
    {-1, -1},
    {1, 1},
    {1, 1},
    {-1, 1},
    {1, -1},
    {-1, 1},
};

#define CCM_WIDE_39_COUNT 6
#define CCM_WIDE_39_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_39[6][2] = {
    {-1, -1},
    {1, 1},
    {1, 1},
    {-1, 1},
    {-1, 1},
    {1, -1},
};

#define CCM_WIDE_40_COUNT 6
#define CCM_WIDE_40_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_40[6][2] = {
    {-1, -1},
    {1, 1},
    {1, 1},
    {-1, 1},
    {-1, 1},
    {-1, 1},
};

#define CCM_WIDE_41_COUNT 6
#define CCM_WIDE_41_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_41[6][2] = {
    {-1, -1},
    {1, 1},
    {-1, -1},
    {1, -1},
    {1, -1},
    {1, -1},
};

#define CCM_WIDE_42_COUNT 6
#define CCM_WIDE_42_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_42[6][2] = {
    {-1, -1},
    {1, 1},
    {-1, -1},
    {1, -1},
    {1, -1},
    {-1, 1},
};

#define CCM_WIDE_43_COUNT 6
#define CCM_WIDE_43_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_43[6][2] = {
    {-1, -1},
    {1, 1},
    {-1, -1},
    {1, -1},
    {-1, 1},
    {1, -1},
};

#define CCM_WIDE_44_COUNT 6
#define CCM_WIDE_44_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_44[6][2] = {
    {-1, -1},
    {1, 1},
    {-1, -1},
    {1, -1},
    {-1, 1},
    {-1, 1},
};

#define CCM_WIDE_45_COUNT 6
#define CCM_WIDE_45_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_45[6][2] = {
    {-1, -1},
    {1, 1},
    {-1, -1},
    {-1, 1},
    {1, -1},
    {1, -1},
};

#define CCM_WIDE_46_COUNT 6
#define CCM_WIDE_46_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_46[6][2] = {
    {-1, -1},
    {1, 1},
    {-1, -1},
    {-1, 1},
    {1, -1},
    {-1, 1},
};

#define CCM_WIDE_47_COUNT 6
#define CCM_WIDE_47_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_47[6][2] = {
    {-1, -1},
    {1, 1},
    {-1, -1},
    {-1, 1},
    {-1, 1},
    {1, -1},
};

#define CCM_WIDE_48_COUNT 6
#define CCM_WIDE_48_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_48[6][2] = {
    {-1, -1},
    {1, 1},
    {-1, -1},
    {-1, 1},
    {-1, 1},
    {-1, 1},
};

#define CCM_WIDE_49_COUNT 6
#define CCM_WIDE_49_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_49[6][2] = {
    {-1, -1},
    {-1, -1},
    {1, 1},
    {1, -1},
    {1, -1},
    {1, -1},
};

#define CCM_WIDE_50_COUNT 6
#define CCM_WIDE_50_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_50[6][2] = {
    {-1, -1},
    {-1, -1},
    {1, 1},
    {1, -1},
    {1, -1},
    {-1, 1},
};

#define CCM_WIDE_51_COUNT 6
#define CCM_WIDE_51_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_51[6][2] = {
    {-1, -1},
    {-1, -1},
    {1, 1},
    {1, -1},
    {-1, 1},
    {1, -1},
};

#define CCM_WIDE_52_COUNT 6
#define CCM_WIDE_52_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_52[6][2] = {
    {-1, -1},
    {-1, -1},
    {1, 1},
    {1, -1},
    {-1, 1},
    {-1, 1},
};

#define CCM_WIDE_53_COUNT 6
#define CCM_WIDE_53_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_53[6][2] = {
    {-1, -1},
    {-1, -1},
    {1, 1},
    {-1, 1},
    {1, -1},
    {1, -1},
};

#define CCM_WIDE_54_COUNT 6
#define CCM_WIDE_54_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_54[6][2] = {
    {-1, -1},
    {-1, -1},
    {1, 1},
    {-1, 1},
    {1, -1},
    {-1, 1},
};

#define CCM_WIDE_55_COUNT 6
#define CCM_WIDE_55_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_55[6][2] = {
    {-1, -1},
    {-1, -1},
    {1, 1},
    {-1, 1},
    {-1, 1},
    {1, -1},
};

#define CCM_WIDE_56_COUNT 6
#define CCM_WIDE_56_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_56[6][2] = {
    {-1, -1},
    {-1, -1},
    {1, 1},
    {-1, 1},
    {-1, 1},
    {-1, 1},
};

#define CCM_WIDE_57_COUNT 6
#define CCM_WIDE_57_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_57[6][2] = {
    {-1, -1},
    {-1, -1},
    {-1, -1},
    {1, -1},
    {1, -1},
    {1, -1},
};

#define CCM_WIDE_58_COUNT 6
#define CCM_WIDE_58_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_58[6][2] = {
    {-1, -1},
    {-1, -1},
    {-1, -1},
    {1, -1},
    {1, -1},
    {-1, 1},
};

#define CCM_WIDE_59_COUNT 6
#define CCM_WIDE_59_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_59[6][2] = {
    {-1, -1},
    {-1, -1},
    {-1, -1},
    {1, -1},
    {-1, 1},
    {1, -1},
};

#define CCM_WIDE_60_COUNT 6
#define CCM_WIDE_60_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_60[6][2] = {
    {-1, -1},
    {-1, -1},
    {-1, -1},
    {1, -1},
    {-1, 1},
    {-1, 1},
};

#define CCM_WIDE_61_COUNT 6
#define CCM_WIDE_61_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_61[6][2] = {
    {-1, -1},
    {-1, -1},
    {-1, -1},
    {-1, 1},
    {1, -1},
    {1, -1},
};

#define CCM_WIDE_62_COUNT 6
#define CCM_WIDE_62_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_62[6][2] = {
    {-1, -1},
    {-1, -1},
    {-1, -1},
    {-1, 1},
    {1, -1},
    {-1, 1},
};

#define CCM_WIDE_63_COUNT 6
#define CCM_WIDE_63_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_63[6][2] = {
    {-1, -1},
    {-1, -1},
    {-1, -1},
    {-1, 1},
    {-1, 1},
    {1, -1},
};

#define CCM_WIDE_64_COUNT 6
#define CCM_WIDE_64_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_64[6][2] = {
    {-1, -1},
    {-1, -1},
    {-1, -1},
    {-1, 1},
    {-1, 1},
    {-1, 1},
};

#define CCM_WIDE_65_COUNT 6
#define CCM_WIDE_65_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_65[6][2] = {
    {1, 1},
    {1, 1},
    {1, -1},
    {1, 1},
    {1, -1},
    {1, -1},
};

#define CCM_WIDE_66_COUNT 6
#define CCM_WIDE_66_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_66[6][2] = {
    {1, 1},
    {1, 1},
    {1, -1},
    {1, 1},
    {1, -1},
    {-1, 1},
};

#define CCM_WIDE_67_COUNT 6
#define CCM_WIDE_67_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_67[6][2] = {
    {1, 1},
    {1, 1},
    {1, -1},
    {1, 1},
    {-1, 1},
    {1, -1},
};

#define CCM_WIDE_68_COUNT 6
#define CCM_WIDE_68_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_68[6][2] = {
    {1, 1},
    {1, 1},
    {1, -1},
    {1, 1},
    {-1, 1},
    {-1, 1},
};

#define CCM_WIDE_69_COUNT 6
#define CCM_WIDE_69_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_69[6][2] = {
    {1, 1},
    {1, 1},
    {1, -1},
    {-1, -1},
    {1, -1},
    {1, -1},
};

#define CCM_WIDE_70_COUNT 6
#define CCM_WIDE_70_LENGTH 2
/* values, codes in rows */
static const int8_t ccm_wide_70[6][2] = {
    {1, 1},
    {1, 1},
    {1, -1},
    {-1, -1},
    {1, -1},
    {-1, 1},
};

#endif
