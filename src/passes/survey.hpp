// What a new state means for the run: the next step's length, the maxima, and whether it has failed.
#if defined(SHOAL_PASSES_SURVEY) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_PASSES_SURVEY
#undef SHOAL_PASSES_SURVEY
#else
#define SHOAL_PASSES_SURVEY
#endif

#include "passes/step.hpp"

HWY_BEFORE_NAMESPACE();
namespace SHOAL_KERNELS {

/// The flood hazard rating of Defra's report FD2321, with its debris factors.
HWY_INLINE Real hazard_rating(Real h, Real speed, Debris land) {
  const Real rating = h * (speed + 0.5);
  if (land == Debris::none) return rating;
  const double moderate = land == Debris::urban ? 1 : land == Debris::woodland ? 0.5 : 0;
  return rating +
         select((h > 0.75) | (speed > 2), land == Debris::pasture ? 0.5 : 1, only(h > 0.25, moderate));
}

/// The greatest depth in a cell, and the mean where it is wet, given its volume over its area.
struct FlatCells {
  static constexpr bool flat = true;
  static HWY_INLINE Real greatest(int /*i*/, Real h) { return h; }
  static HWY_INLINE Real usual(int /*i*/, Real h) { return h; }
};

struct Soundings {
  static constexpr bool flat = false;
  [[nodiscard]] HWY_INLINE Real greatest(int i, Real /*h*/) const { return deepest(i); }
  [[nodiscard]] HWY_INLINE Real usual(int i, Real /*h*/) const { return felt(i); }
  const Row &deepest, &felt;
};

class Surveyor {
 public:
  Surveyor() : rate_(0), fastest_(0), min_depth_(wall_bed), max_speed_(0), failures_(0) {}

  /// `fveg_weight` tells which cells need MUSCL's shorter step.
  template <class Depths>
  HWY_NOINLINE void survey(const Step& s, int j, Span span, const part::Water& water,
                           const part::Ground& ground, const Row& fveg_weight, const Depths depths,
                           part::Maxima& maxima) {
    const double* depth = water.depth[j];
    const Scalar* qx = water.discharge_x.row<Scalar>(j);
    const Scalar* qy = water.discharge_y.row<Scalar>(j);
    const double* bed = ground.bed[j];
    double* max_depth = maxima.depth[j];
    float* max_speed = maxima.speed[j];
    float* arrival_time = maxima.arrival_time[j];
    float* peak_time = maxima.peak_time[j];
    float* wet_clock = maxima.wet_clock[j];
    float* hazard = maxima.hazard[j];
    const double per_dx = 1 / s.metric[j].centre.dx;
    const Parameters p = s.parameters;
    const double per_dy = 1 / p.dy;
    const double per_cfl = 1 / p.cfl;
    const std::ptrdiff_t ahead = water.depth[j + 1] - depth;
    // A flood wave on a sheet runs at 5/3 of the water's speed, which may be more than u + c. At first order
    // the speed lags a step behind the depth, which needs more room.
    const double sheet_margin = p.numerics.order == 2 ? 2 : 4;
    const Real row_start = j * tile_capacity;
    Real rate = rate_;
    for (int i = first(span); i < span.end; i += lanes) {
      hwy::Prefetch(max_depth + ahead + i);
      hwy::Prefetch(max_speed + ahead + i);
      hwy::Prefetch(hazard + ahead + i);
      hwy::Prefetch(wet_clock + ahead + i);
      const Mask owned = inside(span, i);
      const Real h = load(depth + i);
      min_depth_ = min(min_depth_, select(owned & (load(bed + i) < wall_bed), h, wall_bed));
      const Mask wet = owned & !(h <= p.numerics.dry_depth);
      const Mask deep = wet & (depths.greatest(i, h) > p.wet_depth);
      const Real clock = load(wet_clock + i);
      if (const Mask turning = deep ^ (owned & (clock < 0)); any(turning)) {
        store(wet_clock + i, select(turning,
                                    select(deep, min(clock - p.time, -part::Maxima::just_above_zero),
                                           max(clock + p.time, 0)),
                                    clock));
      }
      if (!any(wet)) continue;

      const Real per_h = 1 / max(h, tiny);
      const Real u = abs(load(qx + i)) * per_h;
      const Real v = abs(load(qy + i)) * per_h;
      const Real c = sqrt(p.gravity * depths.usual(i, h));
      const Real speed = sqrt(u * u + v * v);
      const Mask sound = speed + c < absurd_speed;
      failures_ += only(wet & !sound, 1);

      const Real rate_x = (u + c) * per_dx;
      const Real rate_y = (v + c) * per_dy;
      Real muscl_rate = only(fveg_weight(i) < 1, rate_x + rate_y);
      if (p.friction)
        muscl_rate = max(muscl_rate,
                         only(fveg_weight(i) <= held_by_friction, sheet_margin * (u * per_dx + v * per_dy)));
      const Real own_rate = only(wet & sound, max(max(rate_x, rate_y) * per_cfl, muscl_rate));
      fastest_ = select(own_rate > rate, row_start + columns_from(i), fastest_);
      rate = max(rate, own_rate);

      const Mask mapped = deep & sound;
      if (const Mask rising = mapped & exceeds(depth + i, max_depth + i); any(rising)) {
        const Real arrival = load(arrival_time + i);
        store(arrival_time + i, select(rising & (arrival < 0) & (h >= -arrival), p.time, arrival));
        store(peak_time + i, select(rising, p.time, load(peak_time + i)));
        copy_where(rising, depth + i, max_depth + i);
      }
      store(max_speed + i, max(load(max_speed + i), only(mapped, speed)));
      store(hazard + i,
            max(load(hazard + i), only(mapped, hazard_rating(depths.usual(i, h), speed, p.debris))));
      if (!Depths::flat)
        store(maxima.discharge[j] + i, max(load(maxima.discharge[j] + i), only(mapped, h * speed)));
      max_speed_ = max(max_speed_, only(mapped, speed));
    }
    rate_ = rate;
  }

  [[nodiscard]] Survey report() const {
    const double rate = greatest(rate_);
    const double cell = least(select(rate_ >= rate, fastest_, wall_bed));
    return {rate, static_cast<int>(cell), least(min_depth_), greatest(max_speed_), any(failures_ > 0)};
  }

 private:
  Real rate_, fastest_, min_depth_, max_speed_, failures_;
};

}  // namespace SHOAL_KERNELS
HWY_AFTER_NAMESPACE();

#endif
