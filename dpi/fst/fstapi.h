/* Stands in for GTKWave's FST library where Verilator does not bring it: the calls that vksim
 * makes, answered through the programs vcd2fst and fst2vcd. The numbers are those of the file
 * format. Lost on the way: the direction of ports, and the names of an enum's values. */
#ifndef VK_FST_FSTAPI_H
#define VK_FST_FSTAPI_H

#include "base/error.h"

#include <stdint.h>
#include <stdio.h>

#define VK_FST_CONVERTERS

/* Fails, naming the package, if the programs cannot be started. */
bool vk_fst_find_converters(vk_error *error);

typedef uint32_t fstHandle;

enum {
    FST_BL_VCDATA = 1,
    FST_BL_BLACKOUT,
    FST_BL_GEOM,
    FST_BL_HIER,
    FST_BL_VCDATA_DYN_ALIAS,
    FST_BL_HIER_LZ4,
    FST_BL_HIER_LZ4DUO,
    FST_BL_VCDATA_DYN_ALIAS2,
    FST_BL_ZWRAPPER = 254,
    FST_BL_SKIP,
};

enum fstVarType {
    FST_VT_VCD_EVENT,
    FST_VT_VCD_INTEGER,
    FST_VT_VCD_PARAMETER,
    FST_VT_VCD_REAL,
    FST_VT_VCD_REAL_PARAMETER,
    FST_VT_VCD_WIRE = 16,
    FST_VT_VCD_PORT = 18,
    FST_VT_VCD_REALTIME = 20,
    FST_VT_GEN_STRING,
    FST_VT_SV_SHORTREAL = 29,
};

enum { FST_HT_SCOPE, FST_HT_UPSCOPE, FST_HT_VAR, FST_HT_ATTRBEGIN };
enum { FST_ST_VCD_MODULE, FST_VD_IMPLICIT = 0, FST_AT_MISC = 0 };
enum { FST_MT_COMMENT, FST_MT_ENUMTABLE = 7 };

struct fstHier {
    unsigned char htyp;
    union {
        struct {
            unsigned char typ;
            const char *name;
            uint32_t name_length;
        } scope;
        struct {
            unsigned char typ, direction;
            const char *name;
            uint32_t name_length, length;
            fstHandle handle;
        } var;
        struct {
            unsigned char typ, subtype;
            const char *name;
            uint64_t arg;
        } attr;
    } u;
};

void *fstWriterCreate(const char *path, int packs_names);
void fstWriterSetVersion(void *context, const char *version);
void fstWriterSetDate(void *context, const char *date);
void fstWriterSetTimescale(void *context, int exponent);
void fstWriterSetAttrBegin(void *context, int type, int subtype, const char *name,
                           uint64_t argument);
void fstWriterSetScope(void *context, int type, const char *name, const char *component);
void fstWriterSetUpscope(void *context);
fstHandle fstWriterCreateVar(void *context, enum fstVarType type, int direction, uint32_t bits,
                             const char *name, fstHandle alias);
void fstWriterEmitTimeChange(void *context, uint64_t time);
void fstWriterEmitValueChange(void *context, fstHandle handle, const void *value);
void fstWriterEmitVariableLengthValueChange(void *context, fstHandle handle, const void *value,
                                            uint32_t size);
void fstWriterClose(void *context);

/* vcd2fst decides these for itself. */
#define fstWriterSetPackType(context, packing) ((void)0)
#define fstWriterFlushContext(context) ((void)0)

typedef void vk_fst_value_callback(void *user, uint64_t time, fstHandle handle,
                                   const unsigned char *value);
typedef void vk_fst_text_callback(void *user, uint64_t time, fstHandle handle,
                                  const unsigned char *value, uint32_t size);

/* A reader begins with what it knows of its file. */
typedef struct {
    signed char timescale;
    int64_t time_zero;
    uint64_t end, variables;
    fstHandle handles;
    const char *version;
    uint32_t pause_count;
    struct vk_fst_pause {
        uint64_t at;
        bool dumps;
    } * pauses;
    bool failed;
} vk_fst_facts;

#define VK_FACTS(context) ((const vk_fst_facts *)(context))
#define fstReaderGetTimescale(context) VK_FACTS(context)->timescale
#define fstReaderGetTimezero(context) VK_FACTS(context)->time_zero
#define fstReaderGetEndTime(context) VK_FACTS(context)->end
#define fstReaderGetVarCount(context) VK_FACTS(context)->variables
#define fstReaderGetMaxHandle(context) VK_FACTS(context)->handles
#define fstReaderGetVersionString(context) VK_FACTS(context)->version
#define fstReaderGetNumberDumpActivityChanges(context) VK_FACTS(context)->pause_count
#define fstReaderGetDumpActivityChangeTime(context, index) VK_FACTS(context)->pauses[index].at
#define fstReaderGetDumpActivityChangeValue(context, index) VK_FACTS(context)->pauses[index].dumps
#define fstReaderGetFseekFailed(context) VK_FACTS(context)->failed

void *fstReaderOpen(const char *path);
struct fstHier *fstReaderIterateHier(void *context);
int fstReaderIterateHierRewind(void *context);
void fstReaderClrFacProcessMaskAll(void *context);
void fstReaderSetFacProcessMask(void *context, fstHandle handle);
void fstReaderIterBlocksSetNativeDoublesOnCallback(void *context, int enable);
int fstReaderIterBlocks2(void *context, vk_fst_value_callback *on_value,
                         vk_fst_text_callback *on_text, void *user, FILE *unused);
void fstReaderClose(void *context);

#endif
