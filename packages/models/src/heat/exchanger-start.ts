/** What an exchanger tells a plant that makes its own start. */
import { Expr, q, type UnitModel } from "@nomata/core";
import { describeStart } from "@nomata/core/internal";
import { perMole } from "../parts/empty.ts";
import type { Specification } from "./exchanger-checks.ts";
import type { ExchangerHandles, SurfaceHandles } from "./exchanger-options.ts";
import type { Exchanger } from "./exchanger-profile.ts";
import { meanDifference, smallestDifference } from "./mean-difference.ts";

/** An estimate in which the temperatures touch or cross is offered this difference instead. */
const leastDifference = q(1, "K");
/** A free approach or difference at an end starts at this, if nothing else is known of the exchanger. */
const typicalDifference = q(5, "K");
/** A stream that is asked for this much more heat than it can exchange is far from working. */
const largeHeat = q(300, "J/mol");

export function describeExchangerStart(
  model: UnitModel,
  exchanger: Exchanger,
  handles: ExchangerHandles & Partial<SurfaceHandles>,
  { duty, dutyOn, difference }: Specification,
): void {
  describeStart(model, (known) => {
    const { hot, cold, given } = exchanger;
    const isCocurrent = given.arrangement === "cocurrent";
    const ends = [handles.hotEndDifference, handles.coldEndDifference];
    const ratings = [...ends, handles.approach, handles.duty, handles.UA, handles.effectiveness];
    const outletStates = [handles.hotOutT, handles.coldOutT, handles.hotOutVaporFraction, handles.coldOutVaporFraction];
    const isOpen = ![...ratings, ...outletStates].some(known);
    const [hotEnd, coldEnd, approach] = [...ends, handles.approach].map((handle) =>
      isOpen && handle === difference ? Expr.of(typicalDifference) : known(handle),
    );
    const [U, area] = [known(handles.U), known(handles.area)];
    return {
      conditions: [
        {
          stream: hot.out,
          T: known(handles.hotOutT),
          followingT: isCocurrent ? undefined : coldEnd && cold.inlet.T.si.add(coldEnd.si),
          vaporFraction: known(handles.hotOutVaporFraction),
        },
        {
          stream: cold.out,
          T: known(handles.coldOutT),
          followingT: isCocurrent ? undefined : hotEnd && hot.inlet.T.si.sub(hotEnd.si),
          vaporFraction: known(handles.coldOutVaporFraction),
        },
      ],
      exchange: {
        hot: [hot.inlet, hot.out],
        cold: [cold.inlet, cold.out],
        isCocurrent,
        heat: handles.duty,
        duty: known(handles.duty),
        UA: known(handles.UA) ?? (U && area && U.mul(area)),
        effectiveness: known(handles.effectiveness),
        difference: approach ?? coldEnd ?? hotEnd,
      },
      offers: offersOf(model, exchanger, handles),
      violations: () =>
        [hot, cold].flatMap((side) => (dutyOn ? perMole(duty.sub(dutyOn(side)).abs(), side.inlet).div(largeHeat) : [])),
    };
  });
}

/** Each option at the value that the estimated streams have. Until their flows agree, the lesser heat is the duty. */
function offersOf(
  model: UnitModel,
  exchanger: Exchanger,
  handles: ExchangerHandles & Partial<SurfaceHandles>,
): [Expr | undefined, () => Expr][] {
  const { hot, cold } = exchanger;
  const duty = hot.inlet.H.sub(hot.out.H).min(cold.out.H.sub(cold.inlet.H)).max(q(0, "W"));
  const UA = (): Expr => duty.div(meanDifference(exchanger.sections(duty)).max(leastDifference));
  const atEnd = (end: 0 | 1) => (): Expr => exchanger.ends(duty)[end].difference.max(leastDifference);
  return [
    [handles.duty, () => duty],
    [handles.UA, UA],
    [handles.area, () => UA().div(handles.U as Expr)],
    [handles.U, () => UA().div(handles.area as Expr)],
    [handles.effectiveness, () => duty.div(exchanger.maximumDuty)],
    [handles.approach, () => smallestDifference(exchanger.fineProfile(duty).all).max(leastDifference)],
    [handles.hotEndDifference, atEnd(0)],
    [handles.coldEndDifference, atEnd(1)],
    [handles.hotOutT, () => hot.out.T],
    [handles.coldOutT, () => cold.out.T],
    [handles.hotOutVaporFraction, () => hot.out.vaporFraction],
    [handles.coldOutVaporFraction, () => cold.out.vaporFraction],
    [model.find("molarDuty"), () => perMole(duty, hot.inlet).add(perMole(duty, cold.inlet))],
  ];
}
