#include "layout.h"
#include "flags.h"

Layout layout;

enum {
  COUNT_FIELD = FIRST_LAYOUT_FIELD,
  SOURCE_OFFSET_FIELD,
  FIRST_CHUNK_FIELD,
  METHOD_FIELD,
  STREAM_GAP_FIELD,
  PLAIN_FIELD,
  RECIPE_FIELD,
  PROGRAM_FIELD,
  EXECUTABLE_FIELD,
  GAP_FIELD,
  LENGTH_FIELD,
  RECENT_FIELD,
  DISTANCE_FIELD
};

enum { RECENT_DISTANCES = 8, NEAR_DISTANCE = 4096 };

static u32 code_at_most(u32 limit, u32 field, u32 context, u32 other_context, u32 number) {
  u64 coded = code_number(field, context, other_context, number);
  if (coded > limit) fail("a number in it is out of range");
  return (u32)coded;
}

static void code_source_streams(void) {
  layout.source_stream_count = code_at_most(MAX_STREAMS, COUNT_FIELD, 1, 0, layout.source_stream_count);
  SourceStream last = {0};
  for (u32 index = 0; index < layout.source_stream_count; index++) {
    SourceStream *stream = &layout.source_streams[index];
    stream->offset = last.offset + code_number(SOURCE_OFFSET_FIELD, 0, 0, stream->offset - last.offset);
    stream->first_chunk = code_at_most(~0u, FIRST_CHUNK_FIELD, last.first_chunk, 0, stream->first_chunk);
    stream->method = code_at_most(31, METHOD_FIELD, last.method, 0, stream->method);
    last = *stream;
  }
}

static void code_target_streams(void) {
  layout.target_stream_count = code_at_most(MAX_STREAMS, COUNT_FIELD, 2, 0, layout.target_stream_count);
  for (u32 index = 0, end = 0; index < layout.target_stream_count; index++) {
    TargetStream *stream = &layout.target_streams[index];
    stream->start = end + code_at_most(layout.length - end, STREAM_GAP_FIELD, 0, 0, stream->start - end);
    u32 room = MIN(layout.length - stream->start, MAX_EXPANSION);
    stream->plain = code_at_most(room, PLAIN_FIELD, 0, 0, stream->plain);
    stream->recipe = code_at_most(room - stream->plain, RECIPE_FIELD, bit_length(stream->plain), 0, stream->recipe);
    if (stream->plain + stream->recipe == 0) fail("a stream in it is empty");
    end = stream->start + stream->plain + stream->recipe;
  }
}

static void code_like(u32 *number, u32 model, u32 context) {
  *number = model + (u32)code_signed(EXECUTABLE_FIELD, context, model != 0, (i32)(*number - model));
}

// Each number is coded as its difference from that of `model`.
static void code_executable(Executable *file, const Executable *model) {
  code_like(&file->length, model->length, 0);
  code_like(&file->low, model->low, 1);
  code_like(&file->high, model->high, 2);
  code_like(&file->code_start, model->code_start, 3);
  code_like(&file->code_end, model->code_end, 4);
  file->segment_count = code_at_most(MAX_SEGMENTS, PROGRAM_FIELD, 5, model->segment_count, file->segment_count);
  for (u32 index = 0; index < file->segment_count; index++) {
    Segment *segment = &file->segments[index],
            like = index < model->segment_count ? model->segments[index] : (Segment){0};
    code_like(&segment->offset, like.offset, 5);
    code_like(&segment->address, segment->offset + like.address - like.offset, 6);
  }
}

static void code_programs(void) {
  layout.program_count = code_at_most(MAX_PROGRAMS, COUNT_FIELD, 3, 0, layout.program_count);
  for (u32 index = 0, end = 0; index < layout.program_count; index++) {
    Program *program = &layout.programs[index];
    program->start = end + code_at_most(layout.length - end, PROGRAM_FIELD, 0, 0, program->start - end);
    program->length = code_at_most(layout.length - program->start, PROGRAM_FIELD, 1, 0, program->length);
    program->skipped = code_at_most(~0u, PROGRAM_FIELD, 2, 0, program->skipped);
    program->machine = code_at_most(MACHINES - 1, PROGRAM_FIELD, 3, 0, program->machine);
    program->old_from = code_number(PROGRAM_FIELD, 4, 0, program->old_from);
    code_executable(&program->new, &(Executable){.length = program->length});
    code_executable(&program->old, &program->new);
    end = program->start + program->length;
  }
}

#ifdef ENCODER
static u32 choose_recent(const i64 *recent, i64 distance) {
  u32 best = 0, best_cost = ~0u;
  for (u32 index = 0; index < RECENT_DISTANCES; index++) {
    u64 size = (u64)(distance < recent[index] ? recent[index] - distance : distance - recent[index]);
    u32 cost = (size ? 2 * (66 - (u32)__builtin_clzll(size)) : 0) + (index ? 3 + bit_length(index) : 0);
    if (cost < best_cost) best = index, best_cost = cost;
  }
  return best;
}
#endif

// A stretch's distance is where it comes from, less where it starts. It is coded as a change to a recent one.
static void code_stretches(void) {
  layout.stretch_count = code_at_most(MAX_STRETCHES, COUNT_FIELD, 4, 0, layout.stretch_count);
  i64 recent[RECENT_DISTANCES] = {0};
  u32 last_length = 0, last_gap = 0, last_choice = 0, last_change = 0;
  for (u32 index = 0, end = 0; index < layout.stretch_count; index++) {
    Stretch *stretch = &layout.stretches[index];
    i64 distance = (i64)(stretch->from - stretch->start);
    u32 gap = code_at_most(layout.length - end, GAP_FIELD, bit_length(last_length), last_gap, stretch->start - end);
    u32 choice =
        code_at_most(RECENT_DISTANCES - 1, RECENT_FIELD, last_choice * 64 + bit_length(last_change),
                     bit_length(last_length) * 64 + bit_length(gap), IF_ENCODING(choose_recent(recent, distance)));
    i64 change = code_signed(DISTANCE_FIELD, choice ? 1u << 31 | choice : gap, last_change * 8 + choice,
                             distance - recent[choice]);
    distance = recent[choice] + change;
    last_change = (u32)(change < 0 ? -change : change);
    stretch->start = end + gap;
    stretch->from = stretch->start + (u64)distance;
    stretch->length = code_at_most(layout.length - stretch->start, LENGTH_FIELD, choice * 64 + bit_length(last_change),
                                   last_length, stretch->length);
    if (stretch->length == 0) fail("a stretch in it is empty");
    bool is_near = change > -NEAR_DISTANCE && change < NEAR_DISTANCE;
    for (u32 at = is_near ? choice : RECENT_DISTANCES - 1; at > 0; at--) recent[at] = recent[at - 1];
    recent[0] = distance;
    last_length = stretch->length, last_gap = gap, last_choice = choice;
    end = stretch->start + stretch->length;
  }
}

void code_layout(void) {
  layout.length = code_at_most(MAX_PART_BYTES, COUNT_FIELD, 0, 0, layout.length);
  code_source_streams();
  code_target_streams();
  code_programs();
  code_stretches();
}
