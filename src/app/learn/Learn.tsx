import { lazy, type ReactNode, useEffect, useState } from "react";
import { lessonAt } from "../../lessons/lessons.ts";
import { LARGEST_SEED } from "../../scenario/settings/settings.ts";
import { followingAddress } from "../store/navigation.ts";
import { useStore } from "../store/state.ts";
import { ChallengeView } from "./challenge/Challenge.tsx";
import { Contents, Recap } from "./Contents.tsx";
import "./learn.css";
import { LessonPlayer } from "./lesson/LessonPlayer.tsx";

const Maths = lazy(() => import("./Maths.tsx"));

export default function Learn(): ReactNode {
  const page = useStore((state) => state.page ?? "");
  useEffect(() => void (lessonAt(page) || scrollTo(0, 0)), [page]);
  // A link or a saved step starts its lesson afresh, even if that lesson is open and half done.
  const [visit, setVisit] = useState(0);
  useEffect(() => useStore.subscribe(() => void (followingAddress() && setVisit((count) => count + 1))), []);
  const lesson = lessonAt(page);
  if (lesson) return <LessonPlayer key={`${page} ${visit}`} {...lesson} />;
  if (page === "maths") return <Maths />;
  if (page === "recap") return <Recap />;
  const challenge = /^challenge(?:-([1-9]\d*))?$/.exec(page);
  const seed = Number(challenge?.[1] ?? 1);
  return challenge && seed <= LARGEST_SEED ? <ChallengeView seed={seed} /> : <Contents />;
}
