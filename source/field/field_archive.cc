// What a checkpoint holds of a Field.
#include <eddyheat/field/field.h>

#include <eddyheat/mesh/mesh_archive.h>

namespace eddyheat
{
void serialize(ByteArchive &ar, FrequencyComponent &tone)
{
  ar(tone.listed, tone.order);
}

void serialize(ByteArchive &ar, Excitation &excitation)
{
  ar(excitation.amplitudes, excitation.held_power, excitation.held_coil, excitation.frequencies, excitation.shifts);
}

void serialize(ByteArchive &ar, CoilState &coil)
{
  ar(coil.current, coil.voltage, coil.source_voltage, coil.source_current, coil.limit);
}

void serialize(ByteArchive &ar, CoilTotals &coil)
{
  ar(coil.power, coil.current, coil.voltage, coil.winding_current, coil.limit);
}

void serialize(ByteArchive &ar, PeriodAverage &period)
{
  ar.each(period.records, [&](PeriodAverage::Record &record)
          { ar(record.time, record.common, record.first, record.powers, record.coils); });
}

/// Without what lives on the mesh.
void serialize(ByteArchive &ar, FieldTimeState &time_state)
{
  FieldState &state = time_state.state;
  FieldSolution &solution = time_state.solution;
  std::size_t n_tones = state.potentials.size();
  ar(time_state.time, time_state.ports, time_state.periods, time_state.last_period);
  ar(n_tones, state.linkages, state.charges.series, state.charges.parallel);
  ar(solution.powers, solution.magnetic_powers, solution.proximity_powers, solution.unmet_powers, solution.tone_powers,
     solution.ports, solution.totals, solution.delivered, solution.instantaneous, solution.other_error);
  state.potentials.resize(n_tones);
  state.rates.resize(n_tones);
}

void Field::serialize(Archive &archive, int degree)
{
  CellPolynomials carried{degree, {}};
  TransferState transfer_state = archive.restores() ? TransferState() : prepare_transfer(carried);
  archive.serialize("field",
                    [&](ByteArchive &ar)
                    {
                      bool marches = transfer_state.position.has_value();
                      ar(transfer_state.frequency, transfer_state.tones, transfer_state.last_on,
                         transfer_state.inductances, marches);
                      if (!marches)
                        return;
                      if (ar.reads())
                      {
                        const FieldTimeState blank{0, {}, FieldSolution(problem, points, 1), {}, {}, {}};
                        transfer_state.position = {blank, blank, {}, {}};
                      }
                      FieldTimeIntegrator::Position &at = *transfer_state.position;
                      ar(at.fine, at.coarse, at.excitation, at.is_active, at.error, at.n_steps, at.step, at.peaks);
                    });
  serialize_polynomials(archive, "field on cells", points.mesh(), carried);
  if (archive.restores())
    finish_transfer(carried, std::move(transfer_state));
}
} // namespace eddyheat
