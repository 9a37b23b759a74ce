#include "frame_walk.h"

ud_shape_set_info set_info(const ud_shape_set *set)
{
    ud_shape_set_info info = SIZED(ud_shape_set_info);
    ok(ud_shape_set_get_info(set, &info));
    return info;
}

bool walk_record(const request *asked, const ud_shape_set *set, uint32_t record,
                 frame_visitor visit, void *state)
{
    ud_shape *shape = NULL;
    ud_shape_info about = SIZED(ud_shape_info);
    const ud_status opened = ud_shape_open(set, record, &shape);
    if (opened == UD_ERROR_NOT_FOUND || (opened == UD_ERROR_FORMAT && !set_info(set).is_lone) ||
        !ok(opened)) {
        return true;
    }
    ok(ud_shape_get_info(shape, &about));
    const bool reflects = has_option(asked, OPTION_REFLECTED) && about.format == UD_SHAPE_U7;
    const uint32_t end = MAX(about.frame_count, reflects ? 2 * UD_FRAME_REFLECTED : 0);
    bool going = true;
    for (uint32_t number = 0; number < end && going; number++) {
        visited_frame visited = {record, number, number < about.frame_count, NULL,
                                 SIZED(ud_frame_info)};
        const ud_status status = ud_frame_open(shape, number, &visited.frame);
        if (status != UD_ERROR_NOT_FOUND && ok(status)) {
            going = ok(ud_frame_get_info(visited.frame, &visited.info)) && visit(state, &visited);
        }
        ud_frame_free(visited.frame);
        if (status == UD_ERROR_LIMIT) {
            break;
        }
    }
    ud_shape_free(shape);
    return going;
}

bool walk_frames(const request *asked, const ud_shape_set *set, frame_visitor visit, void *state)
{
    const uint32_t count = set_info(set).record_count;
    uint32_t record = 0;
    while (record < count && walk_record(asked, set, record, visit, state)) {
        record++;
    }
    return record == count;
}
